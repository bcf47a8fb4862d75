//! A JSON service around the COBOL subprogram `PRICING`.

mod pool;

include!(concat!(env!("OUT_DIR"), "/pricing.rs"));

use std::sync::Arc;
use std::time::Duration;

use axum::extract::State;
use axum::extract::rejection::JsonRejection;
use axum::http::StatusCode;
use axum::routing::post;
use axum::{Json, Router};
use cobol_rt::Stop;
use serde_json::{Value, json};

use pool::Pool;
use pricing::copybooks::pricerec::{QuoteRequest, QuoteResponse};

type Failure = (StatusCode, Json<Value>);

/// The service: `POST /quote`. The COBOL has `time_limit` for each request.
pub fn router(time_limit: Duration) -> Router {
    Router::new().route("/quote", post(quote)).with_state(Arc::new(Pool::new(time_limit)))
}

async fn quote(
    State(pool): State<Arc<Pool>>,
    request: Result<Json<QuoteRequest>, JsonRejection>,
) -> Result<Json<QuoteResponse>, Failure> {
    let Json(request) = request.map_err(|rejection| failure(rejection.status(), &rejection.body_text()))?;
    // COBOL never yields, so it runs off the threads that serve connections.
    match tokio::task::spawn_blocking(move || pool.quote(request)).await {
        Ok(Ok(response)) => Ok(Json(response)),
        Ok(Err(Stop::Fault(fault))) if fault.is_timeout() => Err(failure(StatusCode::GATEWAY_TIMEOUT, fault.message())),
        Ok(Err(Stop::Fault(fault))) => Err(failure(StatusCode::INTERNAL_SERVER_ERROR, fault.message())),
        Ok(Err(_)) | Err(_) => Err(failure(StatusCode::INTERNAL_SERVER_ERROR, "the program gave no answer")),
    }
}

fn failure(status: StatusCode, message: &str) -> Failure {
    (status, Json(json!({ "error": message })))
}
