//! The service, over a socket of its own.

use std::io::{Read, Write};
use std::net::{Ipv4Addr, SocketAddr, TcpStream};
use std::thread;
use std::time::Duration;

use serde_json::{Value, json};
use tokio::net::TcpListener;

fn start() -> SocketAddr {
    let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build().unwrap();
    let listener = runtime.block_on(TcpListener::bind((Ipv4Addr::LOCALHOST, 0))).unwrap();
    let address = listener.local_addr().unwrap();
    let router = pricing_service::router(Duration::from_secs(2));
    thread::spawn(move || runtime.block_on(async { axum::serve(listener, router).await }));
    address
}

fn post(address: SocketAddr, body: &str) -> (u16, Value) {
    let mut stream = TcpStream::connect(address).unwrap();
    let headers = format!("Host: {address}\r\nConnection: close\r\nContent-Type: application/json");
    write!(stream, "POST /quote HTTP/1.1\r\n{headers}\r\nContent-Length: {}\r\n\r\n{body}", body.len()).unwrap();
    let mut answer = String::new();
    stream.read_to_string(&mut answer).unwrap();
    let (head, body) = answer.split_once("\r\n\r\n").unwrap();
    (head.split(' ').nth(1).unwrap().parse().unwrap(), serde_json::from_str(body).unwrap())
}

/// An order that leaves a coupon, a discount and goods in the program's storage.
fn order(zone: u32, carton_size: u32, quantity: u32, price: &str) -> String {
    let items = format!(r#"[{{"quantity":{quantity},"unit_price":{price}}}]"#);
    format!(r#"{{"customer":"OTHER","coupon":"SECRET","zone":{zone},"carton_size":{carton_size},"items":{items}}}"#)
}

/// An order with no coupon, whose whole answer follows from `number`.
fn check_plain_order(address: SocketAddr, number: u32) {
    let customer = format!("C{number}");
    let items = json!([{ "quantity": number, "unit_price": "19.99" }]);
    let request = json!({ "customer": customer, "zone": 1, "carton_size": 10, "items": items });
    let cartons = number.div_ceil(10);
    let cents = number * 1999 + cartons * 450;
    let total = format!("{}.{:02}", cents / 100, cents % 100);
    let expected = json!({
        "customer": customer, "coupon": "", "verdict": "PRICED", "cartons": cartons.to_string(), "total": total
    });
    assert_eq!(post(address, &request.to_string()), (200, expected));
}

#[test]
fn concurrent_requests_get_their_own_answers_whatever_the_others_do() {
    let address = start();
    let others = [
        // 3 * 19.99 * 0.875 + 2 * 7.25 is 66.97375.
        (order(2, 2, 3, "19.99"), 200, "total", "66.97"),
        (order(1, 999, 99_999, "9999999.99"), 200, "verdict", "TOO LARGE"),
        (order(1, 10, 100_000, "1"), 422, "error", "`items[1].quantity`: 100000 does not fit"),
        (order(1, 10, 1, "1.00000000000000000001"), 422, "error", "`items[1].unit_price`"),
        (order(7, 10, 1, "1"), 500, "error", "subscript 7 is outside 1 to 3"),
        (order(1, 0, 1, "1"), 504, "error", "the deadline has passed"),
    ];
    thread::scope(|scope| {
        for ((request, expected_status, member, expected), client) in others.into_iter().zip(0..) {
            scope.spawn(move || (1..=20).for_each(|number| check_plain_order(address, client * 20 + number)));
            scope.spawn(move || {
                let (status, answer) = post(address, &request);
                assert_eq!(status, expected_status, "{answer}");
                assert!(answer[member].as_str().unwrap().contains(expected), "{answer}");
                // The pool lends the instance that came back last, so this finds what the request left behind.
                check_plain_order(address, 500 + client);
            });
        }
    });
    check_plain_order(address, 999);
}
