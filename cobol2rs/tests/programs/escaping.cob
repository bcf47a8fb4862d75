*> Comments and literals stay what they are, whatever Rust they resemble. */ } fn main() {
*> ```
*> compile_error!("a doctest");
*> ```
IDENTIFICATION DIVISION.
PROGRAM-ID. ESCAPING.
DATA DIVISION.
WORKING-STORAGE SECTION.
*>/ three slashes /* and an open comment
*>! an inner doc comment \
01 TRICKY.
   *> "] compile_error!("an attribute"); #[doc = "
   05 QUOTED PIC X(12) VALUE '"); exit(9);'.
   05 SLASHED PIC X(8) VALUE "\n\x41\".
      88 IS-SLASHED VALUE "\n\x41\" '"#'.
01 RAW PIC X(3) VALUE X"0D00FF".
PROCEDURE DIVISION.
MAIN.
    *> __trivia!();
    DISPLAY TRICKY "|" *> a trailing comment } with a brace
    DISPLAY "{} {0} {QUOTED} %s // /* */ r#" '"#'
    DISPLAY "__trivia!();"
    DISPLAY "café ‮txet"
    *> A right-to-left override, which rustc refuses in a comment: ‮
    IF IS-SLASHED AND RAW (3:1) = HIGH-VALUE AND RAW (1:1) = X"0D"
        DISPLAY "bytes are kept"
        *> the last thing in a block
    END-IF
    EVALUATE QUOTED WHEN '"); exit(9);' DISPLAY "matched" WHEN "\" DISPLAY "not shown" END-EVALUATE
    STOP RUN.
    *> the last thing in the file
