      * Journals a posting, and adds it to a slot. The journal stays
      * open between calls.
       IDENTIFICATION DIVISION.
       PROGRAM-ID. LEDGER.
       ENVIRONMENT DIVISION.
       INPUT-OUTPUT SECTION.
       FILE-CONTROL.
           SELECT JOURNAL ASSIGN "journal.txt" LINE SEQUENTIAL.
       DATA DIVISION.
       FILE SECTION.
       FD  JOURNAL.
       01  JOURNAL-LINE            PIC X(6).
       WORKING-STORAGE SECTION.
       01  COUNTS.
           05  BEGUN               PIC 99 VALUE 0.
           05  ENDED               PIC 99 VALUE 0.
           05  SLOT-TOTAL          PIC S9(5)V99 OCCURS 2.
       LINKAGE SECTION.
       COPY POSTING.
       PROCEDURE DIVISION USING POSTING.
           IF BEGUN = 0
               OPEN OUTPUT JOURNAL
           END-IF
           ADD 1 TO BEGUN
           WRITE JOURNAL-LINE FROM PAYEE
           IF PAYEE = "STOP"
               MOVE 12 TO RETURN-CODE
               STOP RUN
           END-IF
           ADD AMOUNT TO SLOT-TOTAL (SLOT)
           MOVE SLOT-TOTAL (SLOT) TO BALANCE
           ADD 1 TO ENDED
           GOBACK.
