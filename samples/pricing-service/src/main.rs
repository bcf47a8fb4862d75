//! Serves on this machine only: `pricing-service [PORT]`.

use std::error::Error;
use std::net::Ipv4Addr;
use std::time::Duration;

use tokio::net::TcpListener;

#[tokio::main(flavor = "current_thread")]
async fn main() -> Result<(), Box<dyn Error>> {
    let port: u16 = std::env::args().nth(1).map_or(Ok(8080), |port| port.parse())?;
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port)).await?;
    println!("POST to http://{}/quote", listener.local_addr()?);
    Ok(axum::serve(listener, pricing_service::router(Duration::from_secs(1))).await?)
}
