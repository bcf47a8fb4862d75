      * The program whose translation is edited.
       IDENTIFICATION DIVISION.
       PROGRAM-ID. STOCK.
       ENVIRONMENT DIVISION.
       INPUT-OUTPUT SECTION.
       FILE-CONTROL.
           SELECT PARTS ASSIGN "parts.dat" INDEXED ACCESS RANDOM
               RECORD KEY PART-NO.
           SELECT AUDIT ASSIGN "audit.txt" LINE SEQUENTIAL.
       DATA DIVISION.
       FILE SECTION.
       FD  PARTS.
       01  PART.
           05  PART-NO             PIC 99.
           05  PART-NAME           PIC X(4).
       FD  AUDIT.
       01  AUDIT-LINE              PIC X(20).
       WORKING-STORAGE SECTION.
       01  TOTALS.
           05  ON-HAND             PIC 999 VALUE 999.
           05  WORTH               PIC 9(9) VALUE 999999999.
           05  GRADE               PIC 9 VALUE 2.
       01  LABEL-LINE.
           05  AISLE               PIC XX VALUE "A1".
           05  SHELF               PIC 9(4) VALUE 1234.
           05  SHELF-TEXT REDEFINES SHELF PIC X(3).
           05  SIDE                PIC X VALUE "L".
       01  BIN-COUNT               PIC 9 VALUE 2.
       01  BINS.
           05  BIN-MARK            PIC X VALUE "#".
           05  BIN                 PIC X OCCURS 1 TO 5
                                   DEPENDING ON BIN-COUNT.
       PROCEDURE DIVISION.
       MAIN-LINE.
           PERFORM RECEIVE-ONE
           COMPUTE WORTH = WORTH * ON-HAND + WORTH
           DISPLAY ON-HAND " " WORTH
           EVALUATE GRADE
               WHEN 1 DISPLAY "FIRST"
               WHEN 2 DISPLAY "SECOND"
               WHEN OTHER DISPLAY "SCRAP"
           END-EVALUATE
           MOVE "98765" TO SHELF-TEXT
           DISPLAY LABEL-LINE
           MOVE "x" TO BIN (1)
           MOVE "y" TO BIN (2)
           DISPLAY BINS "|"
           OPEN OUTPUT PARTS
           MOVE 1 TO PART-NO
           MOVE "BOLT" TO PART-NAME
           WRITE PART
           MOVE 2 TO PART-NO
           MOVE "NUT" TO PART-NAME
           WRITE PART
           CLOSE PARTS
           OPEN INPUT PARTS
           MOVE 1 TO PART-NO
           READ PARTS
           DISPLAY PART
           CLOSE PARTS
           OPEN OUTPUT AUDIT
           WRITE AUDIT-LINE FROM LABEL-LINE
           CLOSE AUDIT
           STOP RUN.
       RECEIVE-ONE.
           ADD 1 TO ON-HAND.
