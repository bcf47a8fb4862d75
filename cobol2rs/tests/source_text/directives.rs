use cobol2rs::dialect::Profile;
use cobol2rs::source::{Format, Settings, TokenKind};

use crate::{detect, free, read_as, read_with};

#[test]
fn the_format_changes_from_line_to_line() {
    detect("       >>SOURCE FORMAT IS FREE\nA\n$SET SOURCEFORMAT\"FIXED\"\n000100 B\n      $SET SOURCEFORMAT(FREE)\nC")
        .is("A B C");
}

#[test]
fn conditions_choose_one_branch() {
    let text = "
        >>IF SITE = 'north'
          A
          >>IF SIZE-OF > 9.5
            B
          >>END-IF
        >>ELIF SITE IS DEFINED
          C
        >>ELSE
          D
        >>END-IF
        $IF SIZE-OF NOT DEFINED
          E
        $END";
    let with = |defines: &[(&str, &str)]| {
        let defines = defines.iter().map(|&(name, value)| (name.into(), value.into())).collect();
        read_with(text, &Settings { defines, ..Settings::default() }, &Profile::default())
    };
    with(&[("site", "north"), ("SIZE-OF", "10")]).is("A B");
    with(&[("SITE", ""), ("SIZE-OF", "10")]).is("C");
    with(&[]).is("D E");
}

#[test]
fn define_sets_and_clears_a_name() {
    free(">>DEFINE N AS 1\n>>DEFINE N AS 2 OVERRIDE\n>>IF N = 2\nA\n>>END-IF\n>>DEFINE N OFF\n>>IF N DEFINED\nB\n>>END-IF").is("A");
}

#[test]
fn faulty_and_ignored_directives_are_named() {
    let text = ">>PAGE\n>>TURN EC-ALL\n$SET NOLIST IBMCOMP\n>>ELSE\n>>FLAG-85 ON\n$SET SSRANGE\"7\"\n$DISPLAY Hello\nA\n\
                >>IF A DEFINED\n>>TURN EC-ALL";
    assert_eq!(
        free(text).messages(),
        [
            "2:1: `>>TURN` takes the names of exceptions, and `CHECKING ON` or `CHECKING OFF`",
            "3:1: the option `IBMCOMP` is ignored",
            "4:1: no conditional is open here",
            "5:1: the directive `>>FLAG-85` is ignored",
            "6:1: `SSRANGE` takes `\"1\"`, `\"2\"` or `\"3\"`",
            "7:1: the source says: Hello",
            "9:1: this conditional has no `>>END-IF` or `$END`",
        ]
    );
}

#[test]
fn a_constant_stands_for_its_literal_from_there_on() {
    free("N\n>>DEFINE CONSTANT N 4\nN PIC X(N)\n>>DEFINE CONSTANT N AS X'41' OVERRIDE\nn\n>>DEFINE N OFF\nN")
        .is("N 4 PIC {X(4)} [A] N");
    free("$SET CONSTANT CITY 'Oslo' CONSTANT N (2)\n$SET CONSTANT CITY 'Rome'\nCITY N").is("[Oslo] 2");
}

#[test]
fn constant_from_reads_a_defined_name() {
    free(">>DEFINE N AS 7\n01 A CONSTANT FROM N. SUBTRACT CONSTANT FROM N")
        .is("01 A CONSTANT 7 . SUBTRACT CONSTANT FROM N");
    assert_eq!(free("01 A CONSTANT FROM N.").messages(), ["1:20: no `>>DEFINE` or `-D` gives `N` a value"]);
}

#[test]
fn conditions_test_flags_and_combine() {
    free(">>IF P64 SET AND MODULE IS NOT SET\nA\n>>END-IF\n$IF 1 > 2 OR 2 GREATER OR EQUAL 2\nB\n$END").is("A B");
}

#[test]
fn directives_change_the_reserved_words() {
    let keywords = |text| {
        let tokens = free(text).words.tokens.into_iter();
        tokens.filter(|token| token.kind == TokenKind::Keyword).map(|token| token.text).collect::<Vec<_>>()
    };
    assert_eq!(keywords("TIME\n$SET REMOVE'TIME' ADDRSV'WAGE'\nTIME wage"), ["TIME", "WAGE"]);
    assert_eq!(keywords("$SET ADDSYN 'VALUE' = 'VA' MAKESYN 'COMP-5' = 'COMP'\nVA COMP"), ["VALUE", "COMP-5"]);
    assert_eq!(keywords(">>COBOL-WORDS SUBSTITUTE 'MOVE' BY 'PUT'\nMOVE PUT"), ["MOVE"]);
    assert_eq!(keywords("$SET COMP1(BINARY)\nCOMP-1\n$SET COMP-1'FLOAT'\nCOMP-1"), ["BINARY-SHORT", "COMP-1"]);
}

#[test]
fn settings_change_how_lines_are_read() {
    let with = |name, value, text: &str| {
        let mut profile = Profile::default();
        profile.set(name, value).unwrap();
        read_with(text, &Settings { format: Format::Fixed, ..Settings::default() }, &profile)
    };
    with("tab-width", "6", "\t*A\n\t\tB").is("B");
    with("text-column", "74", &format!("{:71}ABCD", "")).is("ABC");
    with("mfcomment", "yes", "*      A\n       B").is("B");
    assert!(
        with("not-reserved", "time,Date", "       TIME DATE").words.tokens.iter().all(|it| it.kind == TokenKind::Name)
    );
    assert!(Profile::default().set("tab-width", "0").unwrap_err().contains("1 to 12"));
}

#[test]
fn each_format_has_its_own_indicators() {
    let read = |format: &str, text| read_as(format.parse().unwrap(), text);
    read("xopen", "* A\nD B\nDC\n-1").is("DC -1");
    read("crt", "* A\nDB\nC\n-E").is("CE");
    read("cobolx", "/ A\nDB\n 'C\n- 'E'").is("[CE]");
    read_as(Format::Xcard, format!("000100{:248}AB", "")).is("A");
    read_as(Format::Variable, format!("000100{:243}AB", "")).is("A");
}

#[test]
fn boolean_and_floating_point_literals_are_numbers() {
    free("B'101' BX'1F' L'a' 1.5E3 -12.3e-4 2.E+1 0.0E0 4.25E300").is("5 31 [a\\x00] 1500 -.00123 20 0.0 425E298");
    assert_eq!(free("1.0E9999").messages(), ["1:1: an exponent must be from -6143 to 6144, in at most 4 digits"]);
}

#[test]
fn debugging_lines_are_compiled_only_on_request() {
    let text = "       A\n      D B\n       >>D C\n";
    detect(text).is("A");
    detect("       A\n      D COPY MISSING. it's").is("A");
    detect(format!("       WITH DEBUGGING MODE.\n{text}")).is("WITH DEBUGGING MODE . A B C");
    read_with(text, &Settings::default(), &Profile { debug_lines: true, ..Profile::default() }).is("A B C");
}

#[test]
fn listing_statements_vanish_unless_they_are_names() {
    free("ADD 1 TO\nSKIP2\nEJECT.\nTITLE 'Sums'\nSKIP1-COUNT").is("ADD 1 TO SKIP1-COUNT");
    free("PERFORM EJECT.\nEJECT.").is("PERFORM EJECT . EJECT .");
}

#[test]
fn an_options_line_gives_a_warning() {
    let outcome = detect("CBL QUOTE,NOZWB\n       PROGRAM-ID. A.\n       PROCESS.");
    assert_eq!(outcome.text(), "PROGRAM-ID . A . PROCESS .");
    assert_eq!(outcome.messages(), ["1:1: the option `NOZWB` is ignored"]);
}
