use serde_json::{Value, json};

use crate::Desk;

fn desk() -> Desk {
    let desk = Desk::new();
    desk.write("main.cob", "PROGRAM-ID. P.\nDATA DIVISION.\nWORKING-STORAGE SECTION.\n01 A PIC 9.\nCOPY OUTER.\n");
    desk.write("books/OUTER.cpy", "01 A PIC 9 VALUE 10.\nPROCEDURE DIVISION.\nCOPY INNER.\nCOPY INNNER.\n");
    desk.write("books/INNER.cpy", "DISPLAY \"\\\" A.\n");
    desk
}

fn messages(desk: &Desk, arguments: &str, status: i32) -> String {
    String::from_utf8(desk.expect(arguments, status, "").stderr).unwrap().replace("books\\", "books/")
}

#[test]
fn messages_show_the_copies_and_the_folders_searched() {
    let expected = r#"warning: 10 is too large for `A`, and is cut
 --> books/OUTER.cpy:1:12
  |
1 | 01 A PIC 9 VALUE 10.
  |            ^^^^^^^^
  = note: copied at main.cob:5:6

error: `A` names more than one thing
 --> books/INNER.cpy:1:13
  |
1 | DISPLAY "\" A.
  |             ^
 ::: main.cob:4:1
  |
4 | 01 A PIC 9.
  | ---------- defined here
 ::: books/OUTER.cpy:1:1
  |
1 | 01 A PIC 9 VALUE 10.
  | ------------------- defined here
  = help: qualify it with OF and the name of a group, or rename one of them
  = note: copied at books/OUTER.cpy:3:6
  = note: copied at main.cob:5:6

error: cannot find the copybook `INNNER`
 --> books/OUTER.cpy:4:6
  |
4 | COPY INNNER.
  |      ^^^^^^
  = help: did you mean `INNER.cpy`? searched `.`, `books`; add a folder with `-I`
  = note: copied at main.cob:5:6

"#;
    assert_eq!(messages(&desk(), "check main.cob -I books", 1), expected);
}

#[test]
fn the_short_format_has_one_line_for_each() {
    let expected = "\
books/OUTER.cpy:1:12: warning: 10 is too large for `A`, and is cut
books/INNER.cpy:1:13: error: `A` names more than one thing
books/OUTER.cpy:4:6: error: cannot find the copybook `INNNER`
";
    assert_eq!(messages(&desk(), "check main.cob -I books --message-format short", 1), expected);
}

#[test]
fn in_the_json_format_every_line_is_an_object() {
    let desk = desk();
    let parse = |text: String| text.lines().map(|line| serde_json::from_str(line).unwrap()).collect::<Vec<Value>>();
    let all = parse(messages(&desk, "check main.cob -I books --message-format json", 1));
    assert_eq!(all.iter().map(|it| &it["severity"]).collect::<Vec<_>>(), ["warning", "error", "error"]);
    let ambiguous = &all[1];
    assert_eq!(
        [&ambiguous["place"]["line"], &ambiguous["place"]["column"], &ambiguous["place"]["end_column"]],
        [1, 13, 14]
    );
    assert_eq!(ambiguous["related"][0]["message"], "defined here");
    assert_eq!(ambiguous["copied_at"][1], json!({ "file": "main.cob", "line": 5, "column": 6, "end_column": 11 }));
    assert!(ambiguous["rendered"].as_str().unwrap().contains(r#"DISPLAY "\" A."#));

    let failure = parse(messages(&desk, "check absent.cob --message-format json", 2));
    assert!(failure[0]["message"].as_str().unwrap().starts_with("cannot read absent.cob"));
}

#[test]
fn the_dialect_decides_whether_a_harmless_breach_refuses() {
    let desk = Desk::new();
    desk.write("main.cob", "PROGRAM-ID. P.\nDATA DIVISION.\nWORKING-STORAGE SECTION.\n01 A PIC 9 VALUE SPACE.\n");
    desk.expect("check main.cob", 1, "error: `A` is numeric");
    desk.expect("check main.cob --dialect ibm", 0, "warning: `A` is numeric");
}
