use cobol2rs::dialect::Profile;
use cobol2rs::source::Settings;

use crate::{detect, free, read_with};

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
fn faulty_and_unsupported_directives_are_named() {
    assert_eq!(
        free(">>PAGE\n>>TURN EC-ALL\n$SET NOLIST SSRANGE\n>>ELSE\n>>IF A DEFINED\n>>TURN EC-ALL").messages(),
        [
            "2:1: the directive `>>TURN` is not supported yet",
            "3:1: the directive `$SET SSRANGE` is not supported yet",
            "4:1: no conditional is open here",
            "5:1: this conditional has no `>>END-IF` or `$END`",
        ]
    );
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
    let outcome = detect("CBL QUOTE\n       PROGRAM-ID. A.\n       PROCESS.");
    assert_eq!(outcome.text(), "PROGRAM-ID . A . PROCESS .");
    assert_eq!(outcome.messages(), ["1:1: compiler options on a CBL or PROCESS line are ignored"]);
}
