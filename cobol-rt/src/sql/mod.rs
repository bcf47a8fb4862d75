//! Embedded SQL, with Db2's rules and codes, on SQLite or PostgreSQL.
//!
//! Each `EXEC SQL` becomes a [`Statement`]. It runs on the [`Database`] that the host gave to
//! [`Run::with_database`](crate::Run::with_database), or else on the one that `COB_SQL_URL` names.

mod database;
mod error;
#[cfg(feature = "postgres")]
mod postgres;
mod session;
#[cfg(feature = "sqlite")]
mod sqlite;
mod statement;
#[cfg_attr(not(all(feature = "sqlite", feature = "postgres")), allow(dead_code))]
mod tokens;
#[cfg_attr(not(all(feature = "sqlite", feature = "postgres")), allow(dead_code))]
mod value;

pub use database::{Cursor, Database};
pub use error::Error;
pub(crate) use session::Session;
#[cfg(feature = "sqlite")]
pub use sqlite::Sqlite;
pub use statement::Statement;
pub use value::Value;

#[cfg(feature = "postgres")]
pub use self::postgres::Postgres;

/// The drivers, in the versions whose connections a host can lend.
pub mod drivers {
    #[cfg(feature = "postgres")]
    pub use postgres;
    #[cfg(feature = "sqlite")]
    pub use rusqlite;
}
