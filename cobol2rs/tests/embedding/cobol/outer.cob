      * Refers to other modules in each way: for a copybook's record, a
      * called program, and an outer program's record and alphabet.
       IDENTIFICATION DIVISION.
       PROGRAM-ID. OUTER.
       ENVIRONMENT DIVISION.
       CONFIGURATION SECTION.
       OBJECT-COMPUTER. HOST COLLATING SEQUENCE BACKWARDS.
       SPECIAL-NAMES. ALPHABET BACKWARDS IS "Z" THRU "A".
       DATA DIVISION.
       WORKING-STORAGE SECTION.
       COPY POSTING.
       01  LETTERS GLOBAL.
           05  LETTER              PIC X VALUE "B".
       PROCEDURE DIVISION.
           MOVE 1 TO SLOT
           MOVE 2.5 TO AMOUNT
           CALL "LEDGER" USING POSTING
           CALL "LEDGER" USING POSTING
           DISPLAY BALANCE
           CALL "INNER"
           GOBACK.
       IDENTIFICATION DIVISION.
       PROGRAM-ID. INNER.
       PROCEDURE DIVISION.
           IF LETTER < "A"
               DISPLAY LETTER " COMES FIRST"
           END-IF
           GOBACK.
       END PROGRAM INNER.
       END PROGRAM OUTER.
