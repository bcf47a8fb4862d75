//! What `assess` finds.

use serde_json::{Value, json};

use crate::{Desk, program};

pub const FOLDER: &str = "my #1 café";
pub const MARKUP: &str = "</script><img src=x onerror=alert(1)><!--";

/// A codebase with one of each finding, whose names and text would be trouble in a page or an address.
pub fn codebase() -> Desk {
    let desk = Desk::empty();
    let pay = format!(
        "IDENTIFICATION DIVISION.
PROGRAM-ID. PAY.
ENVIRONMENT DIVISION. INPUT-OUTPUT SECTION. FILE-CONTROL.
    SELECT HOURS ASSIGN TO 'HOURS'.
    SELECT SLIPS ASSIGN TO '<b>SLIPS'.
DATA DIVISION. FILE SECTION.
FD HOURS. 01 HOURS-RECORD PIC 99.
FD SLIPS. 01 SLIP PIC X(9).
WORKING-STORAGE SECTION.
COPY WAGE.
01 NEXT-JOB PIC X(8) VALUE 'ONLINE'.
PROCEDURE DIVISION.
MAIN-LINE.
    OPEN INPUT HOURS OUTPUT SLIPS
    COMPUTE WAGE ROUNDED =
        HOURS-RECORD * 12.5
    DISPLAY '{MARKUP}'
    CALL 'TAX' CALL 'ABSENT' CALL NEXT-JOB
    STOP RUN.
FORGOTTEN.
    DISPLAY 'NEVER'.
"
    );
    let write = |name: &str, text: &str| desk.write(&format!("{FOLDER}/{name}"), text);
    write("jobs #2/paie été.cob", &pay);
    write("books/WAGE.cpy", "01 WAGE PIC 9(5)V99.");
    write("tax.cob", &program("TAX", "COPY GONE.", "GOBACK."));
    write("menu.cob", &program("MENU", "", "EXEC CICS RETURN END-EXEC."));
    let online =
        "EXEC CICS READ FILE('HOURS') END-EXEC EXEC CICS XCTL PROGRAM('MENU') END-EXEC EXEC CICS RETURN END-EXEC.";
    write("online.cob", &program("ONLINE", "COPY GONE.", online));
    write("last.cob", &program("LAST-ONE", "", "EXEC CICS RETURN END-EXEC."));
    desk
}

#[test]
fn the_findings_are_ranked_and_complete() {
    let desk = codebase();
    let assess = |flags: &str, status, message| crate::expect(desk.command(flags).arg(FOLDER), status, message).stdout;
    let summary = String::from_utf8(assess("assess", 0, "--html FILE")).unwrap();
    let blockers =
        "     3  EXEC CICS is not supported yet (LAST-ONE, MENU, ONLINE)\n     2  cannot find the copybook `GONE`";
    assert!(summary.starts_with("Translates: 1 of 5 programs") && summary.contains(blockers), "{summary}");

    let found: Value = serde_json::from_slice(&assess("assess --json -", 0, "")).unwrap();
    assert_eq!(found["blockers"][0]["only_blocker_of"], 2);
    assert_eq!(found["missing_copybooks"], json!([{ "name": "GONE", "programs": ["ONLINE", "TAX"] }]));
    assert_eq!(found["missing_callees"], json!([{ "name": "ABSENT", "programs": ["PAY"] }]));
    assert_eq!(
        (&found["exec_commands"][0]["command"], &found["exec_commands"][0]["count"]),
        (&json!("CICS RETURN"), &json!(3))
    );
    let files = json!([
        { "name": "HOURS", "readers": ["PAY", "ONLINE"], "writers": [] },
        { "name": "<b>SLIPS", "readers": [], "writers": ["PAY"] },
    ]);
    assert_eq!(found["files"], files);
    let pay = &found["programs"][0];
    assert_eq!(pay["size"], json!({ "lines": 21, "code_lines": 20, "statements": 8, "paragraphs": 2 }));
    let place = json!({ "file": "jobs #2/paie été.cob", "line": 20, "column": 1 });
    assert_eq!(pay["unreachable_paragraphs"], json!([{ "name": "FORGOTTEN", "place": place }]));
    let calls =
        pay["calls"].as_array().unwrap().iter().map(|it| json!([it["name"], it["callee"], it["by_identifier"]]));
    let expected = json!([["ABSENT", "missing", false], ["ONLINE", "present", true], ["TAX", "present", false]]);
    assert_eq!(Value::from_iter(calls), expected);

    desk.write("notes.html", "mine");
    assess("assess --html notes.html", 2, "will not write over notes.html");
    assert_eq!(desk.read("notes.html"), "mine");
    assess("assess --html same --json same", 2, "name the same file");
    for _ in 0..2 {
        assess("assess --html out/report.html --json out/report.json", 0, "wrote out/report.html");
    }
    assert!(!desk.read("out/report.html").contains("<b>SLIPS"));
}

#[test]
fn a_paragraph_that_only_a_thread_runs_is_reachable() {
    let desk = Desk::empty();
    let procedure = "PERFORM THREAD WORKER STOP RUN.\nWORKER. DISPLAY 'A'.\nIDLE. DISPLAY 'B'.";
    desk.write("code/spawn.cob", &crate::program("SPAWN", "", procedure));
    let found = desk.expect("assess code --dialect acu --format free --json -", 0, "").stdout;
    let found: Value = serde_json::from_slice(&found).unwrap();
    let unreachable = found["programs"][0]["unreachable_paragraphs"].as_array().unwrap();
    assert_eq!(Vec::from_iter(unreachable.iter().map(|it| &it["name"])), ["IDLE"]);
}
