use crate::{detect, free, read_files};

#[track_caller]
fn check(replacing: &str, copybook: &str, expected: &str) {
    let main = format!(">>SOURCE FREE\nCOPY BOOK REPLACING {replacing}.");
    read_files(&[("main.cob", main.as_str()), ("BOOK.cpy", copybook)]).is(expected);
}

#[test]
fn whole_words_are_replaced_once() {
    check("a BY B B BY 'c'", "A B A-1 'A'", "B [c] A-1 [A]");
    check("==1== BY ==2==", "1 +1 1.5 01 (1)", "2 +1 1.5 01 ( 2 )");
    check("\"x\" BY ====", "A 'x' 'X'", "A [X]");
}

#[test]
fn pseudo_text_ignores_commas_comments_and_line_ends() {
    check("==ADD 1; TO A.== BY ==EXIT.==", "ADD, 1\n*> Note\nTO A. ADD 1 TO B.", "EXIT . ADD 1 TO B .");
}

#[test]
fn an_identifier_is_one_operand() {
    check("A OF B (1) BY C IN D (I + 1) (2:3) E BY F", "A OF B(1) A E", "C IN D ( I + 1 ) ( 2 : 3 ) A F");
}

#[test]
fn parts_of_words_are_joined_again() {
    check("==:T:== BY ==IN== ==:N:== BY == 12 ==", "05 :T:-KEY PIC X(:N:) OLD-:T:.", "05 IN-KEY PIC {X(12)} OLD-IN .");
    check("==(T)== BY ==OUT== 'P' BY WS", "(T)-KEY 'P'-KEY A-'P'-B", "OUT-KEY WS-KEY A-WS-B");
    check(
        "LEADING ==IN-== BY ==OUT-== TRAILING ==-OLD== BY ====",
        "IN-KEY MAIN-KEY KEY-1-OLD",
        "OUT-KEY MAIN-KEY KEY-1",
    );
    check("==:T:== BY ====", "A :T:B", "A B");
}

#[test]
fn an_outer_phrase_reaches_what_an_inner_one_left() {
    read_files(&[
        ("main.cob", "COPY OUTER REPLACING B BY C Q BY R."),
        ("OUTER.cpy", "COPY INNER REPLACING A BY B. B"),
        ("INNER.cpy", "A Q"),
    ])
    .is("B R C");
}

#[test]
fn replace_statements_stack() {
    free("A REPLACE ==A== BY ==B==. A X REPLACE ALSO ==X== BY ==Y==. A X REPLACE LAST OFF. A X REPLACE ==X== BY ==Z==. A X REPLACE OFF. X")
        .is("A B X B Y B X A Z X");
}

#[test]
fn replace_follows_copy() {
    read_files(&[("main.cob", "REPLACE ==B== BY ==C==. COPY BOOK REPLACING A BY B."), ("BOOK.cpy", "A")]).is("C");
}

#[test]
fn debugging_lines_take_part_in_matching() {
    detect("       REPLACE ==A B C== BY ==D==.\n       A\n      D B\n       C").is("D");
}

#[test]
fn faulty_statements_are_explained() {
    assert_eq!(
        free("REPLACE ==A== ==B==.\nREPLACE ==== BY ==B==.\nREPLACE ==A.").messages(),
        [
            "1:12: expected `BY` after this, but found `==`",
            "2:11: the text to replace is empty",
            "3:1: this REPLACE statement lacks the `==` that closes its pseudo-text",
        ]
    );
}
