use cobol2rs::source::{Comment, TokenKind};

use crate::{detect, free};

#[test]
fn words_are_keywords_names_or_numbers() {
    let outcome = free("move Return-Code 0010 100-pay 1-2 9a");
    outcome.is("MOVE Return-Code 0010 100-pay 1-2 9a");
    let kinds: Vec<_> = outcome.words.tokens.into_iter().map(|token| token.kind).collect();
    use TokenKind::{Keyword, Name, Number};
    assert_eq!(kinds, [Keyword, Name, Number, Name, Name, Name]);
}

#[test]
fn a_sign_belongs_to_a_number_unless_it_touches_an_operand() {
    free("A+1 (X)-1 1+2 A -1 T(+2) A*-3 -.5 VALUE+4 B- 1 1.5-2")
        .is("A + 1 ( X ) - 1 1 + 2 A -1 T ( +2 ) A * -3 -.5 VALUE +4 B - 1 1.5 - 2");
}

#[test]
fn operators_need_no_spaces() {
    free("A=B**2/C^3 A<=B A<>B A>=B S(1:2) 'a'&'b'")
        .is("A = B ** 2 / C ** 3 A <= B A <> B A >= B S ( 1 : 2 ) [a] & [b]");
}

#[test]
fn a_picture_is_one_token_without_its_separator() {
    free("PIC $$,$$9.99CR. picture is 9(3)V9, PIC 99.. PIC 9,9,. PIC +.9; PIC\n**/**.")
        .is("PIC {$$,$$9.99CR} . PICTURE IS {9(3)V9} PIC {99.} . PIC {9,9,} . PIC {+.9} PIC {**/**} .");
}

#[test]
fn commas_are_dropped_and_remembered() {
    let outcome = free("T(1,2; I) 3.");
    outcome.is("T ( 1 2 I ) 3 .");
    let after: Vec<_> =
        outcome.words.tokens.iter().filter(|token| token.after_comma).map(|token| &token.text).collect();
    assert_eq!(after, ["2", "I"]);
}

#[test]
fn the_decimal_comma_lasts_to_the_end_of_the_outermost_program() {
    free("PROGRAM-ID. A. DECIMAL-POINT IS COMMA. 1,5 ,5 T(I,1) PROGRAM-ID. B. END PROGRAM B. -2,5 END PROGRAM A. 1,5 1.5")
        .is("PROGRAM-ID . A . DECIMAL-POINT IS COMMA . 1.5 .5 T ( I 1 ) PROGRAM-ID . B . END PROGRAM B . -2.5 END PROGRAM A . 1 5 1.5");
}

#[test]
fn literals_give_their_bytes() {
    free(r#""say ""hi""" 'it''s' x"4a0D" Z'ab' H"1F" "*> COPY""#)
        .is(r#"[say "hi"] [it's] [J\r] [ab\x00] 31 [*> COPY]"#);
}

#[test]
fn faulty_words_are_all_reported() {
    assert_eq!(
        free("X\"4\" N\"a\" 1.5E+3 @ \"open").messages(),
        [
            "1:1: a hexadecimal literal must hold pairs of the digits 0 to 9 and A to F",
            "1:18: the character `@` is not allowed here",
            "1:20: this literal has no closing quote",
        ]
    );
}

#[test]
fn an_exec_block_is_one_token() {
    free("exec sql -- it's\n SELECT REPLACE(A, ?) COPY INTO :B END-EXEC. PERFORM EXEC.").is("<SQL> . PERFORM EXEC .");
    assert_eq!(free("EXEC CICS RETURN.").messages(), ["1:1: this EXEC block has no END-EXEC"]);
}

#[test]
fn tokens_keep_their_places_and_comments() {
    let words = detect("      * Above\n\n       TOP-1. ADD A+12 *> beside\n           TO B.\n      * Below\n").words;
    let places =
        words.tokens.iter().map(|token| (token.span.line, token.span.column, token.span.width, token.in_area_a));
    assert_eq!(
        places.take(7).collect::<Vec<_>>(),
        [
            (3, 8, 5, true),
            (3, 13, 1, false),
            (3, 15, 3, false),
            (3, 19, 1, false),
            (3, 20, 1, false),
            (3, 21, 2, false),
            (4, 12, 2, false)
        ]
    );
    assert_eq!(words.tokens[0].comments, [Comment::Line(" Above".into()), Comment::Blank]);
    assert_eq!(words.tokens[6].comments, [Comment::Trailing(" beside".into())]);
    assert_eq!(words.last_comments, [Comment::Line(" Below".into())]);
}

#[test]
fn comment_paragraphs_become_comments() {
    let outcome = detect(
        "       PROGRAM-ID. REMARKS. AUTHOR. O'Dea.
       REMARKS.
           DATA DIVISION. COPY that.
       DATA DIVISION.
       REMARKS.",
    );
    outcome.is("PROGRAM-ID . REMARKS . DATA DIVISION . REMARKS .");
    let lines = ["AUTHOR. O'Dea.", "REMARKS.", "DATA DIVISION. COPY that."];
    assert_eq!(outcome.words.tokens[4].comments, lines.map(|line| Comment::Line(line.into())));
    free("PROGRAM-ID. A.\n  AUTHOR.\n    O'Dea.\n    DATA DIVISION.").is("PROGRAM-ID . A . DATA DIVISION .");
}
