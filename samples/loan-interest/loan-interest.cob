      ******************************************************************
      * LNACCRUE - MONTH-END INTEREST ACCRUAL.
      *
      * SORTS THE OPEN LOANS BY BRANCH AND PRODUCT, LARGEST FIRST, AND
      * ACCRUES INTEREST ON EACH UP TO THE DATE ON THE CONTROL CARD.
      * PRINTS THE ACCRUAL REGISTER, AND WRITES ONE LEDGER POSTING FOR
      * EACH PRODUCT OF EACH BRANCH.
      *
      * CALLS DAYCOUNT. RETURN CODE 16 MEANS THAT THE RUN IS VOID.
      ******************************************************************
       IDENTIFICATION DIVISION.
       PROGRAM-ID. LNACCRUE.

       ENVIRONMENT DIVISION.
       INPUT-OUTPUT SECTION.
       FILE-CONTROL.
           SELECT CARD-FILE ASSIGN TO 'control.txt'
               ORGANIZATION IS LINE SEQUENTIAL
               FILE STATUS IS WS-FILE-STATUS.
           SELECT LOAN-FILE ASSIGN TO 'loans.txt'
               ORGANIZATION IS LINE SEQUENTIAL
               FILE STATUS IS WS-FILE-STATUS.
           SELECT REGISTER-FILE ASSIGN TO 'register.txt'
               ORGANIZATION IS LINE SEQUENTIAL
               FILE STATUS IS WS-FILE-STATUS.
           SELECT LEDGER-FILE ASSIGN TO 'ledger.txt'
               ORGANIZATION IS LINE SEQUENTIAL
               FILE STATUS IS WS-FILE-STATUS.
           SELECT SORT-FILE ASSIGN TO 'sortwork'.

       DATA DIVISION.
       FILE SECTION.
       FD  CARD-FILE.
       01  CARD-RECORD                 PIC X(13).

       FD  LOAN-FILE.
           COPY LOANREC REPLACING ==:P:== BY ==IN==.

       SD  SORT-FILE.
           COPY LOANREC REPLACING ==:P:== BY ==SR==.

       FD  REGISTER-FILE.
       01  REGISTER-RECORD             PIC X(80).

       FD  LEDGER-FILE.
       01  LEDGER-RECORD.
           05  GL-DATE                 PIC 9(8).
           05  GL-BRANCH               PIC 9(2).
           05  GL-ACCOUNT              PIC X(6).
           05  GL-AMOUNT               PIC S9(9)V99
                                       SIGN TRAILING SEPARATE.

       WORKING-STORAGE SECTION.
       01  WS-FILE-STATUS              PIC XX.
           88  FILE-OK                 VALUE '00'.
           88  FILE-EOF                VALUE '10'.
       01  WS-ACTION                   PIC X(20).

       01  WS-CONTROL-CARD.
           05  CC-RUN-DATE             PIC 9(8).
           05  CC-BASE-RATE            PIC 99V999.

       01  WS-SWITCHES.
           05  WS-SORT-SW              PIC X VALUE 'N'.
               88  SORT-EOF            VALUE 'Y'.

       01  WS-COUNTERS.
           05  WS-READ-COUNT           PIC 9(5) VALUE ZERO.
           05  WS-CLOSED-COUNT         PIC 9(5) VALUE ZERO.
           05  WS-ERROR-COUNT          PIC 9(5) VALUE ZERO.
           05  WS-ACCRUED-COUNT        PIC 9(5) VALUE ZERO.

       01  WS-WORK-FIELDS.
           05  WS-THIS-BRANCH          PIC 9(2).
           05  WS-THIS-PRODUCT         PIC X(3).
           05  WS-WANTED-PRODUCT       PIC X(3).
           05  WS-ERROR-TEXT           PIC X(24).
           05  WS-RATE                 PIC S99V999  COMP-3.
           05  WS-PENALTY-RATE         PIC S99V999  COMP-3 VALUE 2.
           05  WS-INTEREST             PIC S9(7)V99 COMP-3.
           05  WS-PRODUCT-SW           PIC X.
               88  PRODUCT-KNOWN       VALUE 'Y'.
               88  PRODUCT-UNKNOWN     VALUE 'N'.

       01  WS-PRODUCT-TOTALS.
           05  LOANS                   PIC S9(5)    COMP-3.
           05  PRINCIPAL               PIC S9(9)V99 COMP-3.
           05  INTEREST                PIC S9(9)V99 COMP-3.
       01  WS-BRANCH-TOTALS.
           05  LOANS                   PIC S9(5)    COMP-3.
           05  PRINCIPAL               PIC S9(9)V99 COMP-3.
           05  INTEREST                PIC S9(9)V99 COMP-3.
       01  WS-GRAND-TOTALS.
           05  LOANS                   PIC S9(5)    COMP-3.
           05  PRINCIPAL               PIC S9(9)V99 COMP-3.
           05  INTEREST                PIC S9(9)V99 COMP-3.

      * CODE, NAME, DAY COUNT BASIS, LOWEST RATE AND LEDGER ACCOUNT.
       01  WS-PRODUCT-VALUES.
           05  FILLER PIC X(27) VALUE 'CARVEHICLE     A05000410100'.
           05  FILLER PIC X(27) VALUE 'HOMMORTGAGE    T03500410200'.
           05  FILLER PIC X(27) VALUE 'PERPERSONAL    A07250410300'.
           05  FILLER PIC X(27) VALUE 'TRDTRADE CREDITT04000410400'.
       01  WS-PRODUCT-TABLE REDEFINES WS-PRODUCT-VALUES.
           05  PT-ENTRY OCCURS 4 TIMES INDEXED BY PT-IX.
               10  PT-CODE             PIC X(3).
               10  PT-NAME             PIC X(12).
               10  PT-BASIS            PIC X.
               10  PT-FLOOR-RATE       PIC 99V999.
               10  PT-ACCOUNT          PIC X(6).

           COPY DATEPARM.

       01  WS-TITLE-LINE.
           05  FILLER PIC X(24) VALUE 'EXAMPLE SAVINGS BANK'.
           05  FILLER PIC X(20) VALUE 'INTEREST ACCRUED TO'.
           05  TI-DATE                 PIC 9999/99/99.
           05  FILLER PIC X(13) VALUE '   BASE RATE'.
           05  TI-BASE-RATE            PIC Z9.999.

       01  WS-BRANCH-LINE.
           05  FILLER PIC X(7)  VALUE 'BRANCH'.
           05  BL-BRANCH               PIC 99.
           05  FILLER PIC X(31) VALUE '         LOAN         PRINCIPAL'.
           05  FILLER PIC X(28) VALUE '    RATE  DAYS      INTEREST'.

       01  WS-DETAIL-LINE.
           05  FILLER                  PIC XX VALUE SPACES.
           05  DL-PRODUCT              PIC X(13).
           05  DL-LOAN-NO              PIC 9(7).
           05  DL-PRINCIPAL            PIC B(6)Z,ZZZ,ZZ9.99.
           05  DL-RATE                 PIC BBZ9.999.
           05  DL-DAYS                 PIC Z(5)9.
           05  DL-INTEREST             PIC BBZ,ZZZ,ZZ9.99.
           05  DL-REMARK               PIC BBX(7).

       01  WS-TOTAL-LINE.
           05  TL-CAPTION              PIC X(17).
           05  LOANS                   PIC ZZZZ9.
           05  PRINCIPAL               PIC BBB$$$$,$$$,$$9.99.
           05  FILLER                  PIC X(13) VALUE SPACES.
           05  INTEREST                PIC $$$$,$$$,$$9.99.

       PROCEDURE DIVISION.
       0000-MAINLINE SECTION.
       0010-RUN.
           PERFORM 1000-READ-CONTROL-CARD.
           SORT SORT-FILE
               ON ASCENDING KEY SR-BRANCH SR-PRODUCT
               ON DESCENDING KEY SR-PRINCIPAL
               WITH DUPLICATES IN ORDER
               INPUT PROCEDURE IS 2000-SELECT-LOANS
               OUTPUT PROCEDURE IS 3000-ACCRUE-LOANS.
           DISPLAY 'LNACCRUE: READ     ' WS-READ-COUNT.
           DISPLAY 'LNACCRUE: CLOSED   ' WS-CLOSED-COUNT.
           DISPLAY 'LNACCRUE: IN ERROR ' WS-ERROR-COUNT.
           DISPLAY 'LNACCRUE: ACCRUED  ' WS-ACCRUED-COUNT.
           GOBACK.

       1000-READ-CONTROL-CARD SECTION.
       1010-READ-CARD.
           MOVE 'OPEN CONTROL CARD' TO WS-ACTION.
           OPEN INPUT CARD-FILE.
           PERFORM 9000-CHECK-STATUS.
           MOVE 'READ CONTROL CARD' TO WS-ACTION.
           READ CARD-FILE INTO WS-CONTROL-CARD.
           PERFORM 9000-CHECK-STATUS.
           MOVE 'CLOSE CONTROL CARD' TO WS-ACTION.
           CLOSE CARD-FILE.
           PERFORM 9000-CHECK-STATUS.
       1020-CHECK-CARD.
           SET DC-ACTUAL-365 TO TRUE.
           MOVE CC-RUN-DATE TO DC-FROM-DATE DC-TO-DATE.
           CALL 'DAYCOUNT' USING DAYCOUNT-PARM.
           IF DC-OK AND CC-BASE-RATE NUMERIC
               GO TO 1099-EXIT.
           DISPLAY 'LNACCRUE: BAD CONTROL CARD ' WS-CONTROL-CARD.
           PERFORM 9900-ABEND.
       1099-EXIT.
           EXIT.

      ******************************************************************
      * INPUT PROCEDURE: PASS ON THE LOANS THAT ARE OPEN AND SOUND.
      ******************************************************************
       2000-SELECT-LOANS SECTION.
       2010-OPEN-LOANS.
           MOVE 'OPEN LOANS' TO WS-ACTION.
           OPEN INPUT LOAN-FILE.
           PERFORM 9000-CHECK-STATUS.
       2020-READ-LOAN.
           MOVE 'READ LOANS' TO WS-ACTION.
           READ LOAN-FILE
               AT END GO TO 2090-CLOSE-LOANS.
           PERFORM 9000-CHECK-STATUS.
           ADD 1 TO WS-READ-COUNT.
           IF IN-CLOSED
               ADD 1 TO WS-CLOSED-COUNT
               GO TO 2020-READ-LOAN.
           PERFORM 2100-VET-LOAN.
           IF WS-ERROR-TEXT = SPACES
               RELEASE SR-LOAN FROM IN-LOAN
           ELSE
               ADD 1 TO WS-ERROR-COUNT
               DISPLAY 'LNACCRUE: LOAN ' IN-LOAN-NO ' ' WS-ERROR-TEXT.
           GO TO 2020-READ-LOAN.
       2090-CLOSE-LOANS.
           MOVE 'CLOSE LOANS' TO WS-ACTION.
           CLOSE LOAN-FILE.
           PERFORM 9000-CHECK-STATUS.
       2099-EXIT.
           EXIT.

       2100-VET-LOAN SECTION.
       2110-VET-FIELDS.
           MOVE SPACES TO WS-ERROR-TEXT.
           IF IN-PRINCIPAL NOT NUMERIC OR IN-MARGIN NOT NUMERIC
               MOVE 'HAS A DAMAGED AMOUNT' TO WS-ERROR-TEXT
               GO TO 2199-EXIT.
           MOVE IN-PRODUCT TO WS-WANTED-PRODUCT.
           PERFORM 7000-FIND-PRODUCT.
           IF PRODUCT-UNKNOWN
               MOVE 'HAS AN UNKNOWN PRODUCT' TO WS-ERROR-TEXT
               GO TO 2199-EXIT.
       2120-VET-DATE.
           MOVE PT-BASIS (PT-IX) TO DC-BASIS.
           MOVE IN-ACCRUED-TO TO DC-FROM-DATE.
           CALL 'DAYCOUNT' USING DAYCOUNT-PARM.
           IF NOT DC-OK
               MOVE 'HAS AN IMPOSSIBLE DATE' TO WS-ERROR-TEXT
               GO TO 2199-EXIT.
           IF DC-DAYS IS NEGATIVE
               MOVE 'IS ACCRUED IN ADVANCE' TO WS-ERROR-TEXT.
       2199-EXIT.
           EXIT.

      ******************************************************************
      * OUTPUT PROCEDURE: CONTROL BREAKS ON BRANCH AND PRODUCT.
      ******************************************************************
       3000-ACCRUE-LOANS SECTION.
       3010-OPEN-OUTPUTS.
           MOVE 'OPEN REGISTER' TO WS-ACTION.
           OPEN OUTPUT REGISTER-FILE.
           PERFORM 9000-CHECK-STATUS.
           MOVE 'OPEN LEDGER' TO WS-ACTION.
           OPEN OUTPUT LEDGER-FILE.
           PERFORM 9000-CHECK-STATUS.
           MOVE CC-RUN-DATE TO TI-DATE.
           MOVE CC-BASE-RATE TO TI-BASE-RATE.
           MOVE WS-TITLE-LINE TO REGISTER-RECORD.
           PERFORM 8000-PRINT.
           INITIALIZE WS-GRAND-TOTALS.
       3020-ALL-BRANCHES.
           PERFORM 3400-RETURN-LOAN.
           PERFORM 3100-ONE-BRANCH UNTIL SORT-EOF.
           MOVE SPACES TO REGISTER-RECORD.
           PERFORM 8000-PRINT.
           MOVE 'WHOLE BANK' TO TL-CAPTION.
           MOVE CORRESPONDING WS-GRAND-TOTALS TO WS-TOTAL-LINE.
           MOVE WS-TOTAL-LINE TO REGISTER-RECORD.
           PERFORM 8000-PRINT.
       3090-CLOSE-OUTPUTS.
           MOVE 'CLOSE REGISTER' TO WS-ACTION.
           CLOSE REGISTER-FILE.
           PERFORM 9000-CHECK-STATUS.
           MOVE 'CLOSE LEDGER' TO WS-ACTION.
           CLOSE LEDGER-FILE.
           PERFORM 9000-CHECK-STATUS.
       3099-EXIT.
           EXIT.

       3100-ONE-BRANCH SECTION.
       3110-START-BRANCH.
           MOVE SR-BRANCH TO WS-THIS-BRANCH BL-BRANCH.
           INITIALIZE WS-BRANCH-TOTALS.
           MOVE SPACES TO REGISTER-RECORD.
           PERFORM 8000-PRINT.
           MOVE WS-BRANCH-LINE TO REGISTER-RECORD.
           PERFORM 8000-PRINT.
           PERFORM 3200-ONE-PRODUCT
               UNTIL SORT-EOF OR SR-BRANCH NOT = WS-THIS-BRANCH.
       3120-END-BRANCH.
           MOVE 'BRANCH TOTAL' TO TL-CAPTION.
           MOVE CORRESPONDING WS-BRANCH-TOTALS TO WS-TOTAL-LINE.
           MOVE WS-TOTAL-LINE TO REGISTER-RECORD.
           PERFORM 8000-PRINT.
           ADD CORRESPONDING WS-BRANCH-TOTALS TO WS-GRAND-TOTALS.
       3199-EXIT.
           EXIT.

       3200-ONE-PRODUCT SECTION.
       3210-START-PRODUCT.
           MOVE SR-PRODUCT TO WS-THIS-PRODUCT WS-WANTED-PRODUCT.
           PERFORM 7000-FIND-PRODUCT.
           INITIALIZE WS-PRODUCT-TOTALS.
           MOVE PT-NAME (PT-IX) TO DL-PRODUCT.
       3220-NEXT-LOAN.
           PERFORM 3300-ACCRUE-ONE-LOAN.
      *    THE PRODUCT IS NAMED ON ITS FIRST LINE ONLY.
           MOVE SPACES TO DL-PRODUCT.
           PERFORM 3400-RETURN-LOAN.
           IF SORT-EOF
               NEXT SENTENCE
           ELSE
               IF SR-BRANCH = WS-THIS-BRANCH
                   AND SR-PRODUCT = WS-THIS-PRODUCT
                   GO TO 3220-NEXT-LOAN.
       3230-END-PRODUCT.
           MOVE '  PRODUCT TOTAL' TO TL-CAPTION.
           MOVE CORRESPONDING WS-PRODUCT-TOTALS TO WS-TOTAL-LINE.
           MOVE WS-TOTAL-LINE TO REGISTER-RECORD.
           PERFORM 8000-PRINT.
           ADD CORRESPONDING WS-PRODUCT-TOTALS TO WS-BRANCH-TOTALS.
      *    THE LEDGER REFUSES A POSTING OF NOTHING.
           IF INTEREST OF WS-PRODUCT-TOTALS = ZERO
               GO TO 3299-EXIT.
           MOVE CC-RUN-DATE TO GL-DATE.
           MOVE WS-THIS-BRANCH TO GL-BRANCH.
           MOVE PT-ACCOUNT (PT-IX) TO GL-ACCOUNT.
      *    INCOME IS A CREDIT, WHICH THE LEDGER HOLDS AS NEGATIVE.
           COMPUTE GL-AMOUNT = - INTEREST OF WS-PRODUCT-TOTALS.
           MOVE 'WRITE LEDGER' TO WS-ACTION.
           WRITE LEDGER-RECORD.
           PERFORM 9000-CHECK-STATUS.
       3299-EXIT.
           EXIT.

       3300-ACCRUE-ONE-LOAN SECTION.
       3310-SET-RATE.
           ADD CC-BASE-RATE SR-MARGIN GIVING WS-RATE.
           MOVE SPACES TO DL-REMARK.
           IF WS-RATE < PT-FLOOR-RATE (PT-IX)
               MOVE PT-FLOOR-RATE (PT-IX) TO WS-RATE
               MOVE 'FLOOR' TO DL-REMARK.
           IF SR-IN-ARREARS
               ADD WS-PENALTY-RATE TO WS-RATE
               MOVE 'PENALTY' TO DL-REMARK.
       3320-ACCRUE.
           MOVE PT-BASIS (PT-IX) TO DC-BASIS.
           MOVE SR-ACCRUED-TO TO DC-FROM-DATE.
           CALL 'DAYCOUNT' USING DAYCOUNT-PARM.
           COMPUTE WS-INTEREST ROUNDED =
               SR-PRINCIPAL * WS-RATE * DC-DAYS
                   / (100 * DC-DAYS-IN-YEAR)
               ON SIZE ERROR
                   DISPLAY 'LNACCRUE: OVERFLOW ON LOAN ' SR-LOAN-NO
                   PERFORM 9900-ABEND.
           ADD 1 TO WS-ACCRUED-COUNT LOANS OF WS-PRODUCT-TOTALS.
           ADD SR-PRINCIPAL TO PRINCIPAL OF WS-PRODUCT-TOTALS.
           ADD WS-INTEREST TO INTEREST OF WS-PRODUCT-TOTALS.
       3330-PRINT-LOAN.
           MOVE SR-LOAN-NO TO DL-LOAN-NO.
           MOVE SR-PRINCIPAL TO DL-PRINCIPAL.
           MOVE WS-RATE TO DL-RATE.
           MOVE DC-DAYS TO DL-DAYS.
           MOVE WS-INTEREST TO DL-INTEREST.
           MOVE WS-DETAIL-LINE TO REGISTER-RECORD.
           PERFORM 8000-PRINT.
       3399-EXIT.
           EXIT.

       3400-RETURN-LOAN SECTION.
       3410-RETURN.
           RETURN SORT-FILE
               AT END SET SORT-EOF TO TRUE.

      * POINT PT-IX AT WS-WANTED-PRODUCT.
       7000-FIND-PRODUCT SECTION.
       7010-SEARCH.
           SET PT-IX TO 1.
           SEARCH PT-ENTRY
               AT END
                   SET PRODUCT-UNKNOWN TO TRUE
               WHEN PT-CODE (PT-IX) = WS-WANTED-PRODUCT
                   SET PRODUCT-KNOWN TO TRUE.

       8000-PRINT SECTION.
       8010-WRITE.
           MOVE 'WRITE REGISTER' TO WS-ACTION.
           WRITE REGISTER-RECORD.
           PERFORM 9000-CHECK-STATUS.

       9000-CHECK-STATUS SECTION.
       9010-CHECK.
           IF FILE-OK
               GO TO 9099-EXIT.
           DISPLAY 'LNACCRUE: ' WS-ACTION
               ' FAILED WITH STATUS ' WS-FILE-STATUS.
           PERFORM 9900-ABEND.
       9099-EXIT.
           EXIT.

       9900-ABEND SECTION.
       9910-STOP.
           MOVE 16 TO RETURN-CODE.
           STOP RUN.
