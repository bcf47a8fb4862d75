//! The host begins and ends the transaction. The program's COMMIT and ROLLBACK reach only its own changes.

use cobol_rt::sql::drivers::{postgres, rusqlite};
use cobol_rt::sql::{Database, Postgres, Sqlite};
use cobol_rt::{Decimal, Run};

const SET_UP: &str = "
    CREATE TABLE account (account_no INT PRIMARY KEY, cents BIGINT CHECK (cents >= 0));
    BEGIN;
    INSERT INTO account VALUES (1, 1000), (2, 0)";
const BALANCE: &str = "SELECT coalesce(max(cents), -1) FROM account WHERE account_no = 2";

/// Makes one transfer that succeeds and two that do not.
fn transfers<D: Database>(database: D) -> D {
    let mut run = Run::new().with_database(database);
    assert_eq!(transfer::pay(&mut run, 1, 2, Decimal::new(275, 2)).unwrap(), 0);
    assert_eq!(transfer::pay(&mut run, 1, 2, Decimal::new(9900, 2)).unwrap(), -545, "overdrawn");
    assert_eq!(transfer::pay(&mut run, 3, 2, Decimal::ONE).unwrap(), 100, "no such payer");
    run.take_database().unwrap()
}

#[test]
fn on_sqlite() {
    let connection = rusqlite::Connection::open_in_memory().unwrap();
    connection.execute_batch(SET_UP).unwrap();
    let connection = transfers(Sqlite::lent(connection).unwrap()).into_connection();
    let balance = || connection.query_row(BALANCE, [], |row| row.get::<_, i64>(0)).unwrap();
    assert_eq!(balance(), 275);
    connection.execute_batch("ROLLBACK").unwrap();
    assert_eq!(balance(), -1);
}

#[test]
#[ignore = "needs a PostgreSQL server in COBOL2RS_TEST_POSTGRES"]
fn on_postgres() {
    let mut client: postgres::Client =
        Postgres::connect(&std::env::var("COBOL2RS_TEST_POSTGRES").unwrap()).unwrap().into_client();
    client.batch_execute("SET search_path = pg_temp").unwrap();
    SET_UP.split(';').for_each(|statement| client.batch_execute(statement).unwrap());
    let mut client = transfers(Postgres::lent(client)).into_client();
    assert_eq!(client.query_one(BALANCE, &[]).unwrap().get::<_, i64>(0), 275);
    client.batch_execute("ROLLBACK").unwrap();
    assert_eq!(client.query_one(BALANCE, &[]).unwrap().get::<_, i64>(0), -1);
}
