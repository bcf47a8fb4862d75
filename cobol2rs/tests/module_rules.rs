//! What Report Writer, the debug module and the communication module refuse.

use cobol2rs::pipeline::{Options, analyse_text};

/// Checks that a program with these parts has one error, which says `expected`.
#[track_caller]
fn check(file_clause: &str, data: &str, procedure: &str, expected: &str) {
    let text = format!(
        "IDENTIFICATION DIVISION.\nPROGRAM-ID. P.\nENVIRONMENT DIVISION.\nCONFIGURATION SECTION.\n\
         SOURCE-COMPUTER. HOST WITH DEBUGGING MODE.\nINPUT-OUTPUT SECTION.\nFILE-CONTROL.\nSELECT F ASSIGN \"f\".\n\
         DATA DIVISION.\nFILE SECTION.\nFD F {file_clause}.\nWORKING-STORAGE SECTION.\n01 A PIC 9.\n01 B PIC 9.\n\
         {data}\nPROCEDURE DIVISION.\n{procedure}\n"
    );
    let diagnostics = analyse_text("p.cob", &text, &Options::default()).diagnostics;
    let errors: Vec<&str> = diagnostics.iter().filter(|it| it.is_error()).map(|it| it.message.as_str()).collect();
    assert!(matches!(errors[..], [only] if only.contains(expected)), "{errors:?}");
}

#[track_caller]
fn check_report(section: &str, procedure: &str, expected: &str) {
    check("REPORT R", &format!("REPORT SECTION.\n{section}"), procedure, expected);
}

#[test]
fn a_report_and_its_file_must_agree() {
    check("REPORT R", "", "", "has no RD");
    check_report("RD R. RD S.", "", "exactly one FD must name `S`");
    check("RECORD 4 REPORT R", "REPORT SECTION. RD R. 01 TYPE DE LINE PLUS 1 COL 3 VALUE 'ABC'.", "", "takes 5 bytes");
}

#[test]
fn report_entries_keep_their_rules() {
    for (section, expected) in [
        ("RD R PAGE 10 FIRST DETAIL 8 LAST DETAIL 4.", "in this order"),
        ("RD R CONTROL A A.", "names this item twice"),
        ("RD R. 01 TYPE PH.", "needs a PAGE clause"),
        ("RD R. 01 TYPE RH. 01 TYPE RH.", "already has a group"),
        ("RD R CONTROL A. 01 TYPE CH B.", "not a control"),
        ("RD R. 01 TYPE DE LINE 3.", "only be placed with PLUS"),
        ("RD R PAGE 5. 01 TYPE DE LINE 6.", "only 5 lines"),
        ("RD R PAGE 5. 01 TYPE DE. 02 LINE 3. 02 LINE 2.", "go down one page"),
        ("RD R. 01 TYPE DE LINE PLUS 1 COLUMN 0 PIC 9 SOURCE A.", "from 1 to"),
        ("RD R. 01 TYPE DE LINE PLUS 1 COLUMN 1 PIC 9 SOURCE A VALUE 1.", "only one of"),
        ("RD R. 01 TYPE DE LINE PLUS 1 COLUMN 1 PIC 9 COMP SOURCE A.", "USAGE DISPLAY"),
        ("RD R. 01 TYPE RH LINE PLUS 1 COLUMN 1 PIC 9 SOURCE A GROUP INDICATE.", "only a DETAIL"),
        ("RD R. 01 TYPE DE. 02 PIC 9 SUM A.", "only a CONTROL FOOTING"),
        ("RD R CONTROL A B. 01 TYPE CF A. 02 PIC 9 SUM A RESET B.", "lower control"),
        ("RD R CONTROL A B. 01 TYPE CF A. 02 T PIC 9 SUM A. 01 TYPE CF B. 02 PIC 9 SUM T.", "higher footing"),
        ("RD R CONTROL A. 01 G TYPE CF A. 02 PIC 9 SUM B UPON G.", "not a detail"),
    ] {
        check_report(section, "", expected);
    }
}

#[test]
fn report_statements_name_the_right_things() {
    let section = "RD R. 01 H TYPE RH. 01 D TYPE DE. 01 E TYPE DE.";
    check_report(section, "GENERATE H.", "needs a DETAIL or a report");
    check_report(section, "GENERATE R.", "more than one DETAIL");
    check_report(section, "INITIATE D.", "is not a report");
    check_report(section, "SUPPRESS.", "must stand in a USE BEFORE REPORTING");
    check_report(
        section,
        "DECLARATIVES. U SECTION. USE BEFORE REPORTING D. GENERATE E. END DECLARATIVES.",
        "cannot stand",
    );
}

#[test]
fn debugging_watches_each_thing_once() {
    let declaratives =
        |targets| format!("DECLARATIVES. U SECTION. USE FOR DEBUGGING ON {targets}. END DECLARATIVES. M.");
    for (targets, expected) in [
        ("A ALL A", "already covers"),
        ("ALL PROCEDURES M", "already covers"),
        ("U", "cannot itself be watched"),
        ("ALL REFERENCES OF F", "cannot be watched in this way"),
        ("NOWHERE", "not defined"),
    ] {
        check(". 01 REC PIC X", "", &declaratives(targets), expected);
    }
    check(". 01 REC PIC X", "", "DISPLAY DEBUG-ITEM.", "not defined");
}

#[test]
fn communication_needs_the_right_description() {
    for (section, procedure, expected) in [
        ("01 X PIC X.", "", "needs a CD before it"),
        ("CD C FOR INITIAL OUTPUT.", "", "cannot be INITIAL"),
        ("CD C FOR INITIAL INPUT. CD D FOR INITIAL I-O.", "", "only one CD with INITIAL"),
        ("CD C FOR OUTPUT END KEY K.", "", "cannot have this clause"),
        ("CD C FOR INPUT END KEY K END KEY L.", "", "twice"),
        ("CD C FOR INPUT.", "SEND C FROM A.", "another kind"),
        ("CD C FOR OUTPUT.", "ACCEPT C MESSAGE COUNT.", "another kind"),
        ("CD C FOR OUTPUT.", "SEND C.", "needs FROM or WITH"),
        ("CD C FOR OUTPUT.", "PURGE A.", "is not a CD"),
    ] {
        check(". 01 REC PIC X", &format!("COMMUNICATION SECTION.\n{section}"), procedure, expected);
    }
}
