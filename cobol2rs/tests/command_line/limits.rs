//! Sources of hostile size, and long ones that are within the limits.

use crate::{Desk, program};

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(|index| line(index) + "\n").collect()
}

#[test]
fn what_is_past_a_limit_is_refused_in_a_few_lines() {
    let doubling = lines(40, |n| format!("78 C{} VALUE C{n} & C{n}.", n + 1));
    let nested = lines(100, |n| format!("IDENTIFICATION DIVISION. PROGRAM-ID. P{n}. PROCEDURE DIVISION. GOBACK."));
    let cases = [
        ("", "IF N = 0\n".repeat(5_000) + "DISPLAY N.", "nested more than 256 levels deep"),
        ("", format!("COMPUTE N = {}1{}.", "(\n".repeat(5_000), ")\n".repeat(5_000)), "nested more than 256"),
        ("", format!("COMPUTE N = 1{}.", " + N\n".repeat(1_000)), "at most 1000 operands"),
        ("", format!("IF N = 1{} DISPLAY N.", " OR 2\n".repeat(1_000)), "at most 1000 tests"),
        ("", format!("DISPLAY N{}.", " OF N\n".repeat(5_000)), "there is no `N` in"),
        ("", format!("GOBACK.\n{nested}"), "programs may nest at most 64 deep"),
        (&format!("78 C0 VALUE 'AB'.\n{doubling}"), "DISPLAY C40.".into(), "at most 65535 bytes"),
        ("01 A PIC X(999999999999).", "GOBACK.".into(), "at most 268435456 bytes"),
        ("01 A. 02 B OCCURS 1000000. 03 C PIC X OCCURS 1000000.", "GOBACK.".into(), "at most 268435456 bytes"),
    ];
    let desk = Desk::empty();
    for (storage, procedure, message) in cases {
        desk.write("big.cob", &program("BIG", &format!("01 N PIC 9.\n{storage}"), &procedure));
        let errors = desk.expect("check big.cob", 1, message).stderr;
        assert!(errors.len() < 30_000, "{message}: {} bytes", errors.len());
    }
}

#[test]
fn long_bodies_are_cut_into_methods_that_do_the_same() {
    let procedure = format!(
        "TOP-OF-IT.\nPERFORM VARYING N FROM 0 BY 100 UNTIL N > 900\n{}IF N = 400 EXIT PERFORM END-IF\n{}END-PERFORM\n\
         PERFORM CHOOSE VARYING N FROM 0 BY 80 UNTIL N > 320\nIF M > 0 GO TO DONE END-IF.\n\
         CHOOSE.\n{}DISPLAY 'none'.\nDONE.\nDISPLAY M.",
        "ADD 1 TO M\n".repeat(310),
        "EVALUATE N + 1 WHEN 1 ADD 1 TO M WHEN 101 CONTINUE END-EVALUATE\n".repeat(100),
        lines(310, |n| format!("IF N = {n} DISPLAY '{n}' ELSE")),
    );
    let desk = Desk::empty();
    desk.write("long.cob", &program("LONG", "01 N PIC 9(4).\n01 M PIC 9(6) VALUE 0.", &procedure));
    assert_eq!(desk.expect("run long.cob", 0, "").stdout, b"0\n80\n160\n240\nnone\n001650\n");
    desk.expect("translate long.cob -o out", 0, "");
    let rust = desk.read("out/src/long.rs");
    assert!(rust.contains("fn top_of_it_part_3(") && rust.contains("fn choose_part_3("));
}

#[test]
fn a_web_of_go_to_that_is_too_large_for_one_method_gets_a_dispatcher() {
    let procedure = lines(200, |n| format!("P{n}. ADD 1 TO N IF N = 0 GO TO P{}.", n + 2)) + "P200. GO TO P0.\nP201.";
    let desk = Desk::empty();
    desk.write("web.cob", &program("WEB", "01 N PIC 9.", &procedure));
    let notes = desk.expect("translate web.cob -o out", 0, "GO TO joins too many paragraphs for one method").stderr;
    assert!(String::from_utf8_lossy(&notes).contains("more paragraphs need a dispatcher"));
}

#[test]
fn a_long_dispatcher_is_cut_into_methods_that_do_the_same() {
    // Steps of 301 come to each P once. The paragraphs of the last part only end the range.
    let web = lines(500, |n| {
        format!("P{n}. ADD {n} TO TOTAL ADD 1 TO N IF N < 500 GO TO P{} END-IF GO TO CHOOSE.", (n + 301) % 500)
    });
    let procedure = format!(
        "PERFORM P0 THRU DONE DISPLAY TOTAL PERFORM OTHER-ONE THRU OTHER-END STOP RUN.\n{web}\
         CHOOSE. GO TO\n{}DEPENDING ON LAST-ONE.\n{}DONE. EXIT.\n\
         OTHER-ONE. IF N = 0 GO TO PONG.\nPING. ADD 1 TO N.\nPONG. IF N < 503 GO TO PING.\nOTHER-END. DISPLAY N.",
        lines(200, |n| format!("Q{n}")),
        lines(200, |n| format!("Q{n}. DISPLAY 'Q{n}' GO TO DONE.")),
    );
    let desk = Desk::empty();
    let storage = "01 N PIC 999 VALUE 0.\n01 TOTAL PIC 9(6) VALUE 0.\n01 LAST-ONE PIC 999 VALUE 200.";
    desk.write("maze.cob", &format!(">>SOURCE FREE\n{}", program("MAZE", storage, &procedure)));
    assert_eq!(desk.expect("run maze.cob --set control-flow=general", 0, "").stdout, b"Q199\n124750\n503\n");
    desk.expect("translate maze.cob -o out --set control-flow=general", 0, "");
    let rust = desk.read("out/src/maze.rs");
    assert!(rust.contains("fn dispatch_from_p150(&mut self, mut next: Paragraph) -> Paragraph"));
    assert!(rust.contains("fn dispatch_from_q99(&mut self, run: &mut Run, next: Paragraph) -> Option<Paragraph>"));
    assert!(rust.contains("#[derive(Clone, Copy)]\npub enum Paragraph"));
}

#[test]
fn a_time_of_translation_past_the_calendar_is_its_last_second() {
    let desk = Desk::empty();
    desk.write("late.cob", &program("LATE", "", "DISPLAY FUNCTION MODULE-FORMATTED-DATE."));
    crate::expect(desk.command("translate late.cob -o out").env("SOURCE_DATE_EPOCH", "1700000000000"), 0, "");
    assert!(desk.read("out/src/late.rs").contains("Dec 31 9999 23:59:59"));
}

#[test]
fn deep_recursion_works_and_endless_recursion_is_an_error() {
    let source = "IDENTIFICATION DIVISION. PROGRAM-ID. DEEP RECURSIVE. DATA DIVISION.
        WORKING-STORAGE SECTION. 01 HOW PIC X(7). 01 DEPTH PIC 9(9) VALUE 0. 01 LAST-ONE PIC 9(9).
        PROCEDURE DIVISION.
        BEGIN.
            IF DEPTH = 0 ACCEPT HOW FROM ARGUMENT-VALUE ACCEPT LAST-ONE FROM ARGUMENT-VALUE.
            IF HOW = 'heavy' CALL 'HEAVY'.
            PERFORM DESCEND GOBACK.
        DESCEND.
            ADD 1 TO DEPTH
            IF DEPTH = LAST-ONE DISPLAY 'REACHED' ELSE IF HOW = 'call' CALL 'DEEP' ELSE PERFORM DESCEND.
        END PROGRAM DEEP.
        IDENTIFICATION DIVISION. PROGRAM-ID. HEAVY RECURSIVE. DATA DIVISION.
        LOCAL-STORAGE SECTION. 01 BALLAST PIC X(50000000).
        PROCEDURE DIVISION. CALL 'HEAVY' DISPLAY BALLAST (1:1).
        END PROGRAM HEAVY.";
    let desk = Desk::empty();
    desk.write("deep.cob", &format!(">>SOURCE FREE\n{source}\n"));
    for how in ["perform", "call"] {
        assert_eq!(desk.expect(&format!("run deep.cob -- {how} 100001"), 0, "").stdout, b"REACHED\n");
        desk.expect(&format!("run deep.cob -- {how} 0"), 1, "PERFORM or CALL is nested too deeply");
    }
    desk.expect("run deep.cob -- heavy 0", 1, "the active calls of HEAVY hold more than 1 GiB");
}
