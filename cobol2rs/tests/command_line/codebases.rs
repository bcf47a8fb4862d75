//! The project file, `init`, and what `check` and `translate` say of a codebase. Nothing here is compiled.

use std::fs;

use crate::{Desk, program};

#[test]
fn init_tells_files_apart_by_what_they_hold() {
    let desk = Desk::empty();
    let card = |text: &str| text.lines().map(|line| format!("000100 {line:<65}PAYROLL1\r\n")).collect::<String>();
    let pay = program("PAY", "COPY WAGE.\nCOPY RATE OF TABLES.", "CALL 'TAX'\nCOPY LEAVE.\nEJECT");
    desk.write("my #1 café/src/PAY", &card(&pay));
    desk.write("my #1 café/src/deep/tax.txt", &program("TAX", "", "GOBACK."));
    desk.write("my #1 café/src/PAY.bak", &pay);
    desk.write("my #1 café/books/WAGE.cbl", &card("01 WAGE PIC 9."));
    desk.write("my #1 café/steps/LEAVE", &card("    STOP RUN."));
    desk.write("my #1 café/lib/old/RATE.cpy", "this is not the one");
    desk.write("my #1 café/lib/tables/RATE.cpy", &card("01 RATE PIC 9."));
    desk.write("my #1 café/jobs/WAGE.jcl", "//WAGE JOB\n//ONE EXEC PGM=PAY\n");
    desk.write("my #1 café/README.md", &format!("# Notes\n\n{pay}"));
    desk.write("my #1 café/.git/pay.cob", &pay);
    fs::write(desk.path("my #1 café/data.bin"), [0u8, 1, 2, 0xff].repeat(99)).unwrap();

    let in_folder = |verb: &str, status, message| crate::expect(desk.command(verb).arg("my #1 café"), status, message);
    in_folder("check", 0, "the dialect seems to be ibm");
    in_folder("init", 0, "2 programs, 4 copybooks, 1 entry point; the dialect is ibm, by a guess");
    let text = desk.read("my #1 café/cobol2rs.toml");
    let copy = r#"copy = ["lib", "books", "lib/old", "lib/tables", "steps"]"#;
    for line in [r#"sources = ["src"]"#, copy, r#"entry-points = ["PAY"]"#] {
        assert!(text.contains(line), "{text}");
    }
    in_folder("init", 2, "it is there already");
    in_folder("translate", 0, "translated 2 of 2 sources");
    assert!(desk.path("my #1 café/rust/entry-points/pay/src/main.rs").exists());
    crate::expect(desk.command("check").current_dir(desk.path("my #1 café")), 0, "");

    fs::create_dir(desk.path("empty")).unwrap();
    desk.expect("init empty", 2, "it has no COBOL programs");
    desk.expect("init nowhere", 2, "not a folder");
}

#[test]
fn a_wrong_project_file_is_told_what_is_wrong() {
    let desk = Desk::empty();
    desk.write("pay.cob", &program("PAY", "", "FIRST-STEP. STOP RUN."));
    desk.write("tax.cob", "PROGRAM-ID. TAX. DATA DIVISION. LINKAGE SECTION. 01 A PIC X. PROCEDURE DIVISION USING A.");
    desk.write("cobol2rs.toml", "dialect = 'ibm'");
    desk.expect("check", 2, "it has no version");
    desk.write("cobol2rs.toml", "version = 2\nnovelty = true");
    desk.expect("check", 2, "it has version 2");
    for (text, status, message) in [
        ("source = []", 2, "line 2"),
        ("sources = ['gone']", 2, "cannot read gone"),
        ("copy = ['pay.cob']", 2, "`pay.cob` in `copy` is not a folder"),
        ("dialect = 'imb'", 2, "ibm"),
        ("entry-points = ['PAYY']", 2, "did you mean `PAY`?"),
        ("entry-points = ['tax']", 2, "`TAX` can only be called"),
        ("set.checks = 1.5", 2, "the value of `checks`"),
        ("names.A = 'a(); evil'", 2, "is not a Rust name"),
        ("names.NOWHERE = 'here'", 0, "`NOWHERE`, which no source has"),
        ("programs.PAYY.dialect = 'ibm'", 2, "no source has this program"),
        ("programs.pay.set.checks = 'few'", 2, "in [programs.pay]"),
        ("programs.PAY.replace = 'FIRST-STEP'", 2, "a list of paragraphs"),
        ("programs.PAY.replace = ['FIRST-STOP']", 2, "did you mean `FIRST-STEP`?"),
        ("exclude = ['tax.cob']\nentry-points = ['TAX']", 2, "not among the sources"),
    ] {
        desk.write("cobol2rs.toml", &format!("\u{feff}version = 1\r\n{text}"));
        desk.expect("check", status, message);
    }
    desk.expect("check . pay.cob", 2, "must be the only source");
    desk.expect("translate pay.cob -o out --keep-going", 2, "needs a folder or a project file");
}

#[test]
fn each_refusal_has_its_own_cause_and_spares_the_rest() {
    let desk = Desk::empty();
    let function = |name: &str, body: &str| {
        format!(
            "FUNCTION-ID. {name}. DATA DIVISION. LINKAGE SECTION. 01 R PIC 9.\nPROCEDURE DIVISION RETURNING R. {body}. END FUNCTION {name}."
        )
    };
    desk.write("a.cob", &program("A", "", "CALL 'GAPS' CALL 'ABSENT'. ENTRY 'DLITCBL'."));
    desk.write("b.cob", &program("B", "", "ENTRY 'DLITCBL'."));
    desk.write("a-old.cob", &program("A", "", "STOP RUN."));
    desk.write("gaps.cob", &program("GAPS", "01 AREA-1.\nCOPY GONE.", "MOVE 1 TO FROM-THE-COPYBOOK."));
    desk.write("online.cob", &program("ONLINE", "", "IF EIBCALEN = 0 EXEC CICS RETURN END-EXEC."));
    desk.write("user.cob", &program("USER", "", "DISPLAY FUNCTION BROKEN."));
    desk.write("broken.cob", &function("BROKEN", "MOVE NOWHERE TO R"));
    desk.write("hen.cob", &function("HEN", "MOVE FUNCTION EGG TO R"));
    desk.write("egg.cob", &function("EGG", "MOVE FUNCTION HEN TO R"));
    fs::write(desk.path("host.cbl"), [0x40, 0x40, 0xc9, 0xc4].repeat(20)).unwrap();

    desk.expect("translate . -o out --dialect gnucobol", 1, "8 of 10 sources refused");
    assert!(!desk.path("out").exists());
    let output = desk.expect("translate . -o out --dialect gnucobol --keep-going --message-format short", 0, "2 of 10");
    let text = String::from_utf8_lossy(&output.stderr);
    let listed: Vec<&str> = text.lines().filter_map(|line| line.strip_prefix("note: ")).collect();
    assert_eq!(
        listed[..8],
        [
            "A (a-old.cob) is refused: there is already a program `A`, in a.cob",
            "BROKEN (broken.cob) is refused: `NOWHERE` is not defined",
            "EGG (egg.cob) is refused: this function is in hen.cob, which uses a function of this source",
            "GAPS (gaps.cob) is refused: cannot find the copybook `GONE`",
            "HEN (hen.cob) is refused: this function is in egg.cob, which uses a function of this source",
            "host (host.cbl) is refused: the file is in EBCDIC; convert it to ASCII or UTF-8 first",
            "ONLINE (online.cob) is refused: EXEC CICS is not supported yet",
            "USER (user.cob) is refused: this function is in broken.cob, which is refused",
        ]
    );
    assert!(text.contains("the program `ABSENT` is not among the sources") && !text.contains("`GAPS` is not among"));
    assert!(text.contains("GAPS was refused, so a CALL of it ends the run"));
}

#[test]
fn a_variable_that_one_source_sets_is_read_in_the_others() {
    let desk = Desk::empty();
    desk.write("cobol2rs.toml", "version = 1\ndialect = \"acu\"\nsources = [\".\"]\n");
    desk.write("share.cob", &program("SHARE-OUT", "77 N PIC 9.", "DIVIDE N INTO N."));
    for (statement, is_read) in [("CONTINUE", false), ("SET ENVIRONMENT 'A-CHECKDIV' TO '2'", true)] {
        desk.write("pay.cob", &program("PAY", "", &format!("{statement} CALL 'SHARE-OUT'.")));
        desk.expect("translate -o rust", 0, "translated 2 of 2 sources");
        assert_eq!(desk.read("rust/programs/share_out/src/share_out.rs").contains("divides_to_zero"), is_read);
    }
}

#[test]
fn a_short_or_missing_argument_is_found_across_sources() {
    let desk = Desk::empty();
    desk.write("cobol2rs.toml", "version = 1\ndialect = \"acu\"\nsources = [\".\"]\n");
    desk.write(
        "show.cob",
        "PROGRAM-ID. SHOW-IT. LINKAGE SECTION. 01 A PIC X(4). PROCEDURE DIVISION USING A. DISPLAY A.",
    );
    for (arguments, is_checked) in [("USING WHOLE", false), ("USING HALF", true), ("USING OMITTED", true), ("", true)] {
        desk.write(
            "pay.cob",
            &program("PAY", "77 WHOLE PIC X(4). 77 HALF PIC XX.", &format!("CALL 'show_it' {arguments}.")),
        );
        desk.expect("translate -o rust", 0, "translated 2 of 2 sources");
        assert_eq!(desk.read("rust/programs/show_it/src/show_it.rs").contains("take_whole"), is_checked, "{arguments}");
    }
}

#[test]
fn in_the_mode_for_rm_cobol_a_read_without_a_use_procedure_waits() {
    let desk = Desk::empty();
    desk.write("cobol2rs.toml", "version = 1\ndialect = \"acu\"\nsources = [\".\"]\nset.compatibility = \"rm\"\n");
    let data = "PROGRAM-ID. PAY. FILE-CONTROL. SELECT F ASSIGN 'f' RELATIVE. FILE SECTION. FD F. 01 R PIC X.";
    for (declaratives, waits) in
        [("", true), ("DECLARATIVES. D SECTION. USE AFTER ERROR ON I-O. END DECLARATIVES.", false)]
    {
        desk.write("pay.cob", &format!("{data}\nPROCEDURE DIVISION. {declaratives}\nM SECTION. OPEN I-O F READ F."));
        desk.expect("translate -o rust", 0, "translated 1 of 1");
        assert_eq!(desk.read("rust/programs/pay/src/pay.rs").contains(".waiting()"), waits);
    }
}
