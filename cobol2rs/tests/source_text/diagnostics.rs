use crate::{detect, free, read_files};

#[test]
fn the_line_is_shown_with_the_place_marked() {
    let outcome = detect("\tMOVE \"é\" TO \"open");
    assert_eq!(
        outcome.diagnostics[0].render(&outcome.map, false),
        r#"error: this literal has no closing quote
 --> main.cob:1:22
  |
1 |         MOVE "é" TO "open
  |                     ^^^^^
  = help: in fixed format, code ends at column 72, and a line with `-` in column 7 continues it
"#
    );
    assert!(outcome.diagnostics[0].render(&outcome.map, true).starts_with("\x1b[1;31merror\x1b[0m"));
}

#[test]
fn the_chain_of_copies_is_shown_from_the_inside_out() {
    let outcome = read_files(&[("main.cob", "\nCOPY OUTER."), ("OUTER.cpy", "COPY INNER."), ("INNER.cpy", "@")]);
    let text = outcome.diagnostics[0].render(&outcome.map, false);
    let places: Vec<_> = text.lines().filter_map(|line| Some(line.rsplit_once(['/', '\\'])?.1)).collect();
    assert_eq!(places, ["INNER.cpy:1:1", "OUTER.cpy:1:6", "main.cob:2:6"]);
}

#[test]
fn control_characters_and_long_lines_do_not_reach_the_terminal() {
    let outcome = free(&format!("{0}'\x1b[2J' @ {0}", "A ".repeat(5000)));
    let text = outcome.diagnostics[0].render(&outcome.map, false);
    assert!(text.contains("'\u{fffd}[2J' @") && text.len() < 600, "{text}");
}
