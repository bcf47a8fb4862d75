//! Connections, and what becomes of a transaction when a run ends.

use cobol_rt::prelude::*;
use cobol_rt::sql::{Postgres, Statement};

#[record]
struct Row {
    number: pic!("S9(18)"),
    amount: pic!("S9(20)V9(10)", packed),
    text: pic!("X(26)"),
}

fn run_on(url: &str) -> Run {
    Run::new().with_variables([("COB_SQL_URL", url)])
}

fn server() -> String {
    std::env::var("COBOL2RS_TEST_POSTGRES").unwrap()
}

fn execute(run: &mut Run, text: &str) -> i32 {
    let mut sql = Statement::dynamic(run, text);
    sql.execute(run);
    sql.code()
}

fn number(run: &mut Run, text: &'static str) -> Result<i64, i32> {
    let (mut sql, mut row) = (Statement::new(text), Row::default());
    sql.select(run);
    sql.read(&mut row.number);
    if sql.code() == 0 { Ok(row.number.int()) } else { Err(sql.code()) }
}

fn ends_of_runs(url: &str) {
    let mut run = run_on(url);
    execute(&mut run, "DROP TABLE ENDINGS");
    assert_eq!(execute(&mut run, "CREATE TABLE ENDINGS (N INTEGER)"), 0);
    assert_eq!(execute(&mut run, "INSERT INTO ENDINGS VALUES (1)"), 0);
    run.finish().unwrap();
    let failed = run.enter(|run| {
        assert_eq!(execute(run, "INSERT INTO ENDINGS VALUES (2)"), 0);
        Err(Stop::fault("abend"))
    });
    assert!(failed.is_err());
    run.finish().unwrap();
    assert_eq!(execute(&mut run, "INSERT INTO ENDINGS VALUES (4)"), 0);
    drop(run);
    assert_eq!(number(&mut run_on(url), "SELECT SUM(N) FROM ENDINGS"), Ok(1));
}

/// Reads more rows than one batch holds, with a failure and a commit on the way.
fn long_cursor(url: &str) {
    let (mut run, mut row) = (run_on(url), Row::default());
    let mut sql = Statement::new(
        "WITH RECURSIVE T (N) AS (SELECT 1 UNION ALL SELECT N + 1 FROM T WHERE N < 10000) \
         SELECT N, (N - 5000) * 0.00001, TIMESTAMP('0001-01-01-00.00.00.000001') FROM T",
    );
    sql.open_with_hold(&mut run, "P.C");
    assert_eq!(sql.code(), 0);
    for expected in 1..=10_000 {
        let mut sql = Statement::fetch(&mut run, "P.C");
        sql.read(&mut row.number);
        sql.read(&mut row.amount);
        sql.read(&mut row.text);
        assert_eq!((sql.code(), row.number.int(), (row.amount * 100_000).int()), (0, expected, expected - 5000));
        match expected {
            3000 => assert_eq!(execute(&mut run, "DELETE FROM NOWHERE"), -204),
            6000 => assert_eq!(execute(&mut run, "COMMIT"), 0),
            _ => {}
        }
    }
    assert!(row.text == "0001-01-01-00.00.00.000001");
    assert_eq!([(); 2].map(|()| Statement::fetch(&mut run, "P.C").code()), [100, 100]);
}

#[test]
fn on_sqlite() {
    let folder = tempfile::tempdir().unwrap();
    let url = format!("sqlite:{}", folder.path().join("test.db").display());
    ends_of_runs(&url);
    long_cursor(&url);
    assert_eq!(execute(&mut run_on(&format!("{url}/inner.db")), "COMMIT"), -904);
}

#[test]
#[ignore = "needs a PostgreSQL server in COBOL2RS_TEST_POSTGRES"]
fn on_postgres() {
    ends_of_runs(&server());
    long_cursor(&server());
}

#[test]
fn faulty_text_is_a_code() {
    let mut run = run_on("sqlite::memory:");
    for text in
        ["", "'", "SELECT (", ")", "SELECT \"", "SELECT CASE", "SELECT 1E", "é.é.\"", "CREATE TABLE ()", "WITH UR"]
    {
        assert!(execute(&mut run, text) < 0, "{text}");
    }
    assert_eq!(execute(&mut run, &"(".repeat(10_000)), -101);
    assert_eq!(execute(&mut run, &format!("SELECT {}{}", "CASE ".repeat(1000), "END ".repeat(1000))), -101);
    assert_eq!(execute(&mut run_on("db2://host"), "COMMIT"), -30081);
    let error = Postgres::connect("postgres://ann:secret@127.0.0.1:secret/").err().unwrap();
    assert!(error.code == -30081 && !error.message.contains("secret"), "{error}");
}

#[test]
#[ignore = "needs a PostgreSQL server in COBOL2RS_TEST_POSTGRES"]
fn a_lost_connection_is_a_code() {
    let mut run = run_on(&server());
    let process = number(&mut run, "SELECT pg_backend_pid()").unwrap();
    assert_eq!(execute(&mut run_on(&server()), &format!("SELECT pg_terminate_backend({process}, 10000)")), 0);
    assert_eq!(number(&mut run, "SELECT 1"), Err(-30081));
    assert_eq!(execute(&mut run, "COMMIT"), -30081);
    assert_eq!(Statement::connect(&mut run, "", "", "").code(), 0);
    assert_eq!(number(&mut run, "SELECT 1"), Ok(1));
    assert_eq!(Statement::connect(&mut run, "", "tester", "wrong").code(), -30082);
}

#[test]
#[ignore = "needs the server of .ci/postgres in COBOL2RS_TEST_POSTGRES"]
fn tls_is_as_the_url_says() {
    let url = server();
    let address = url.split_once('?').unwrap().0;
    let encrypts = |url: &str| number(&mut run_on(url), "SELECT ssl FROM pg_stat_ssl WHERE pid = pg_backend_pid()");
    assert_eq!(encrypts(&url), Ok(1));
    assert_eq!(encrypts(address), Ok(1));
    assert_eq!(encrypts(&format!("{address}?sslmode=require")), Ok(1));
    assert_eq!(encrypts(&format!("{address}?sslmode=disable")), Ok(0));
    assert_eq!(
        encrypts(&format!("{address}?sslmode=verify-full")),
        Err(-30081),
        "the system does not know its authority"
    );
}
