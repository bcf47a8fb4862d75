      ******************************************************************
      * STKUPDT - NIGHTLY UPDATE OF THE STOCK MASTER.
      *
      * APPLIES THE DAY'S TRANSACTIONS TO THE INDEXED MASTER, WHICH IS
      * CREATED IF IT IS MISSING. THE AUDIT REPORT SHOWS WHAT BECAME OF
      * EACH TRANSACTION, AND THEN VALUES THE STOCK BY SUPPLIER.
      *
      * RETURN CODE 16 MEANS THAT A FILE FAILED.
      ******************************************************************
       IDENTIFICATION DIVISION.
       PROGRAM-ID. STKUPDT.

       ENVIRONMENT DIVISION.
       INPUT-OUTPUT SECTION.
       FILE-CONTROL.
           SELECT OPTIONAL STOCK-MASTER ASSIGN TO 'stock.idx'
               ORGANIZATION IS INDEXED
               ACCESS MODE IS DYNAMIC
               RECORD KEY IS SM-PART-NO
               ALTERNATE RECORD KEY IS SM-SUPPLIER WITH DUPLICATES
               FILE STATUS IS WS-MASTER-STATUS.
           SELECT TRANS-FILE ASSIGN TO 'transactions.txt'
               ORGANIZATION IS LINE SEQUENTIAL
               FILE STATUS IS WS-TRANS-STATUS.
           SELECT AUDIT-FILE ASSIGN TO 'audit.txt'
               ORGANIZATION IS LINE SEQUENTIAL
               FILE STATUS IS WS-AUDIT-STATUS.

       DATA DIVISION.
       FILE SECTION.
       FD  STOCK-MASTER.
           COPY STOCKREC.

       FD  TRANS-FILE.
           COPY STOCKTRN.

       FD  AUDIT-FILE.
       01  AUDIT-RECORD                PIC X(80).

       WORKING-STORAGE SECTION.
       01  WS-FILE-STATUSES.
           05  WS-MASTER-STATUS        PIC XX.
      *        02 ONLY SAYS THAT THE SUPPLIER HAS OTHER PARTS TOO.
               88  MASTER-OK           VALUE '00' '02'.
               88  MASTER-CREATED      VALUE '05'.
               88  MASTER-EOF          VALUE '10'.
               88  MASTER-DUPLICATE    VALUE '22'.
               88  MASTER-NOT-FOUND    VALUE '23'.
           05  WS-TRANS-STATUS         PIC XX.
               88  TRANS-OK            VALUE '00'.
               88  TRANS-EOF           VALUE '10'.
           05  WS-AUDIT-STATUS         PIC XX.
               88  AUDIT-OK            VALUE '00'.

       01  WS-ABEND-AREA.
           05  WS-ABEND-ACTION         PIC X(20).
           05  WS-ABEND-STATUS         PIC XX.

       01  WS-COUNTERS.
           05  WS-READ-COUNT           PIC S9(5) COMP-3 VALUE ZERO.
           05  WS-APPLIED-COUNT        PIC S9(5) COMP-3 VALUE ZERO.
           05  WS-REJECT-COUNT         PIC S9(5) COMP-3 VALUE ZERO.
           05  WS-PAGE-COUNT           PIC S9(3) COMP-3 VALUE ZERO.
           05  WS-LINE-COUNT           PIC S9(3) COMP-3 VALUE 99.
               88  PAGE-FULL           VALUE 20 THRU 99.

       01  WS-WORK-FIELDS.
           05  WS-REASON               PIC S9(4) COMP.
               88  TRANS-ACCEPTED      VALUE ZERO.
           05  WS-PREV-SUPPLIER        PIC X(4).
           05  WS-PART-VALUE           PIC S9(7)V99 COMP-3.
           05  WS-SUPPLIER-VALUE       PIC S9(9)V99 COMP-3 VALUE ZERO.
           05  WS-STOCK-VALUE          PIC S9(9)V99 COMP-3 VALUE ZERO.
           05  WS-EDITED-COUNT         PIC ZZ,ZZ9.
           05  WS-PRINT-LINE           PIC X(80).
           05  WS-COLUMN-HEADS         PIC X(80).

      * WHY A TRANSACTION WAS REJECTED, BY WS-REASON.
       01  WS-REASON-VALUES.
           05  FILLER PIC X(26) VALUE 'UNKNOWN TRANSACTION CODE'.
           05  FILLER PIC X(26) VALUE 'FIELD IS NOT NUMERIC'.
           05  FILLER PIC X(26) VALUE 'PART IS ALREADY ON FILE'.
           05  FILLER PIC X(26) VALUE 'PART IS NOT ON FILE'.
           05  FILLER PIC X(26) VALUE 'PART IS FROZEN'.
           05  FILLER PIC X(26) VALUE 'NOT ENOUGH STOCK'.
           05  FILLER PIC X(26) VALUE 'PART STILL HAS STOCK'.
           05  FILLER PIC X(26) VALUE 'QUANTITY TOO LARGE'.
       01  WS-REASON-TABLE REDEFINES WS-REASON-VALUES.
           05  WS-REASON-TEXT          PIC X(26) OCCURS 8 TIMES.

       01  WS-PAGE-HEAD.
           05  FILLER PIC X(28) VALUE 'EXAMPLE PARTS SUPPLY'.
           05  PH-TITLE                PIC X(34).
           05  FILLER                  PIC X(5) VALUE 'PAGE'.
           05  PH-PAGE                 PIC ZZ9.

       01  WS-AUDIT-LINE.
           05  AL-CODE                 PIC XBBBB.
           05  AL-PART-NO              PIC X(8).
           05  AL-DATE                 PIC 9999/99/99.
           05  AL-BALANCES.
               10  AL-ON-HAND          PIC BBZZZ,ZZ9.
               10  AL-COST             PIC BBZZ,ZZ9.9999.
           05  FILLER                  PIC XX VALUE SPACES.
           05  AL-RESULT               PIC X(26).

       01  WS-VALUE-LINE.
           05  VL-SUPPLIER             PIC X(6).
           05  VL-PART-NO              PIC X(8).
           05  VL-DESCRIPTION          PIC X(21).
           05  VL-ON-HAND              PIC ZZZ,ZZ9.
           05  VL-VALUE                PIC BBZZZ,ZZZ,ZZ9.99.
           05  FILLER                  PIC XX VALUE SPACES.
           05  VL-REMARK               PIC X(7).

       01  WS-TOTAL-LINE.
           05  FILLER                  PIC X(14) VALUE SPACES.
           05  TL-CAPTION              PIC X(30).
           05  TL-VALUE                PIC ***,***,**9.99.

       PROCEDURE DIVISION.
       0000-MAINLINE.
           PERFORM 1000-OPEN-FILES THRU 1000-EXIT.
           PERFORM 2000-UPDATE-MASTER THRU 2000-EXIT.
           PERFORM 3000-VALUE-STOCK THRU 3000-EXIT.
           PERFORM 4000-CLOSE-FILES THRU 4000-EXIT.
           GOBACK.

       1000-OPEN-FILES.
           OPEN INPUT TRANS-FILE.
           IF NOT TRANS-OK
               MOVE 'OPEN TRANSACTIONS' TO WS-ABEND-ACTION
               MOVE WS-TRANS-STATUS TO WS-ABEND-STATUS
               PERFORM 9999-ABEND.
           OPEN OUTPUT AUDIT-FILE.
           IF NOT AUDIT-OK
               MOVE 'OPEN AUDIT' TO WS-ABEND-ACTION
               MOVE WS-AUDIT-STATUS TO WS-ABEND-STATUS
               PERFORM 9999-ABEND.
           OPEN I-O STOCK-MASTER.
           IF MASTER-CREATED
               DISPLAY 'STKUPDT: STARTING A NEW MASTER'
               GO TO 1000-EXIT.
           IF NOT MASTER-OK
               MOVE 'OPEN MASTER' TO WS-ABEND-ACTION
               PERFORM 9900-MASTER-FAILED.
       1000-EXIT.
           EXIT.

      ******************************************************************
      * APPLY EACH TRANSACTION, AND PRINT ONE AUDIT LINE FOR IT.
      ******************************************************************
       2000-UPDATE-MASTER.
           MOVE 'STOCK MASTER AUDIT' TO PH-TITLE.
           MOVE 'CODE PART    DATE        ON HAND    UNIT COST  RESULT'
               TO WS-COLUMN-HEADS.
       2010-READ-TRANS.
           READ TRANS-FILE.
           IF TRANS-EOF
               GO TO 2000-EXIT.
           IF NOT TRANS-OK
               MOVE 'READ TRANSACTIONS' TO WS-ABEND-ACTION
               MOVE WS-TRANS-STATUS TO WS-ABEND-STATUS
               PERFORM 9999-ABEND.
           ADD 1 TO WS-READ-COUNT.
           MOVE ZERO TO WS-REASON.
           PERFORM 2100-APPLY-TRANS THRU 2100-EXIT.
           PERFORM 2900-AUDIT-TRANS THRU 2900-EXIT.
           GO TO 2010-READ-TRANS.
       2000-EXIT.
           EXIT.

       2100-APPLY-TRANS.
           IF NOT TR-CODE-VALID
               MOVE 1 TO WS-REASON
               GO TO 2100-EXIT.
           IF TR-ADD
               PERFORM 2200-ADD-PART THRU 2200-EXIT
               GO TO 2100-EXIT.

      *    EVERYTHING ELSE NEEDS THE PART TO BE THERE.
           MOVE TR-PART-NO TO SM-PART-NO.
           READ STOCK-MASTER KEY IS SM-PART-NO.
           IF MASTER-NOT-FOUND
               MOVE 4 TO WS-REASON
               GO TO 2100-EXIT.
           IF NOT MASTER-OK
               MOVE 'READ MASTER' TO WS-ABEND-ACTION
               PERFORM 9900-MASTER-FAILED.

           IF TR-DELETE
               PERFORM 2300-DELETE-PART THRU 2300-EXIT
               GO TO 2100-EXIT.
           IF TR-CHANGE
               PERFORM 2400-CHANGE-PART THRU 2400-EXIT
           ELSE
               PERFORM 2500-MOVE-STOCK THRU 2500-EXIT.
           IF NOT TRANS-ACCEPTED
               GO TO 2100-EXIT.

           REWRITE STOCK-RECORD.
           IF NOT MASTER-OK
               MOVE 'REWRITE MASTER' TO WS-ABEND-ACTION
               PERFORM 9900-MASTER-FAILED.
       2100-EXIT.
           EXIT.

       2200-ADD-PART.
           IF TR-REORDER-LEVEL NOT NUMERIC
               MOVE 2 TO WS-REASON
               GO TO 2200-EXIT.
           MOVE SPACES TO STOCK-RECORD.
           MOVE TR-PART-NO TO SM-PART-NO.
           MOVE TR-SUPPLIER TO SM-SUPPLIER.
           MOVE TR-DESCRIPTION TO SM-DESCRIPTION.
           MOVE TR-REORDER-LEVEL TO SM-REORDER-LEVEL.
           MOVE TR-DATE TO SM-LAST-MOVED.
           MOVE ZERO TO SM-ON-HAND SM-AVERAGE-COST.
           SET SM-ACTIVE TO TRUE.
           WRITE STOCK-RECORD.
           IF MASTER-DUPLICATE
               MOVE 3 TO WS-REASON
               GO TO 2200-EXIT.
           IF NOT MASTER-OK
               MOVE 'WRITE MASTER' TO WS-ABEND-ACTION
               PERFORM 9900-MASTER-FAILED.
       2200-EXIT.
           EXIT.

       2300-DELETE-PART.
           IF SM-ON-HAND NOT = ZERO
               MOVE 7 TO WS-REASON
               GO TO 2300-EXIT.
           DELETE STOCK-MASTER RECORD.
           IF NOT MASTER-OK
               MOVE 'DELETE MASTER' TO WS-ABEND-ACTION
               PERFORM 9900-MASTER-FAILED.
       2300-EXIT.
           EXIT.

      * A FIELD THAT IS LEFT BLANK KEEPS ITS VALUE.
       2400-CHANGE-PART.
           IF TR-SUPPLIER NOT = SPACES
               MOVE TR-SUPPLIER TO SM-SUPPLIER.
           IF TR-DESCRIPTION NOT = SPACES
               MOVE TR-DESCRIPTION TO SM-DESCRIPTION.
           IF TR-REORDER-LEVEL NUMERIC
               MOVE TR-REORDER-LEVEL TO SM-REORDER-LEVEL.
           IF TR-STATE = 'A' OR 'F'
               MOVE TR-STATE TO SM-STATE.
       2400-EXIT.
           EXIT.

       2500-MOVE-STOCK.
           IF SM-FROZEN
               MOVE 5 TO WS-REASON
               GO TO 2500-EXIT.
           IF TR-QUANTITY NOT NUMERIC
               MOVE 2 TO WS-REASON
               GO TO 2500-EXIT.
           MOVE TR-DATE TO SM-LAST-MOVED.
           IF TR-RECEIPT
               GO TO 2520-RECEIVE.
       2510-ISSUE.
           IF TR-QUANTITY > SM-ON-HAND
               MOVE 6 TO WS-REASON
           ELSE
               SUBTRACT TR-QUANTITY FROM SM-ON-HAND.
           GO TO 2500-EXIT.
       2520-RECEIVE.
           IF TR-UNIT-COST NOT NUMERIC
               MOVE 2 TO WS-REASON
               GO TO 2500-EXIT.
      *    STOCK IS CARRIED AT ITS WEIGHTED AVERAGE COST.
           COMPUTE SM-AVERAGE-COST ROUNDED =
               (SM-ON-HAND * SM-AVERAGE-COST
                   + TR-QUANTITY * TR-UNIT-COST)
               / (SM-ON-HAND + TR-QUANTITY).
           ADD TR-QUANTITY TO SM-ON-HAND
               ON SIZE ERROR MOVE 8 TO WS-REASON.
       2500-EXIT.
           EXIT.

       2900-AUDIT-TRANS.
           MOVE TR-CODE TO AL-CODE.
           MOVE TR-PART-NO TO AL-PART-NO.
           MOVE TR-DATE TO AL-DATE.
           IF TRANS-ACCEPTED
               ADD 1 TO WS-APPLIED-COUNT
               MOVE SM-ON-HAND TO AL-ON-HAND
               MOVE SM-AVERAGE-COST TO AL-COST
               MOVE 'APPLIED' TO AL-RESULT
           ELSE
               ADD 1 TO WS-REJECT-COUNT
               MOVE SPACES TO AL-BALANCES
               MOVE WS-REASON-TEXT (WS-REASON) TO AL-RESULT.
           MOVE WS-AUDIT-LINE TO WS-PRINT-LINE.
           PERFORM 8000-PRINT-LINE THRU 8000-EXIT.
       2900-EXIT.
           EXIT.

      ******************************************************************
      * LIST THE UPDATED MASTER IN THE ORDER OF ITS ALTERNATE KEY.
      ******************************************************************
       3000-VALUE-STOCK.
           MOVE 'STOCK VALUATION BY SUPPLIER' TO PH-TITLE.
           MOVE 'SUPP  PART    DESCRIPTION          ON HAND           VA
      -        'LUE' TO WS-COLUMN-HEADS.
           SET PAGE-FULL TO TRUE.
           MOVE LOW-VALUES TO SM-SUPPLIER WS-PREV-SUPPLIER.
           START STOCK-MASTER KEY IS NOT LESS THAN SM-SUPPLIER.
           IF MASTER-NOT-FOUND
               GO TO 3000-EXIT.
           IF NOT MASTER-OK
               MOVE 'START MASTER' TO WS-ABEND-ACTION
               PERFORM 9900-MASTER-FAILED.
       3010-NEXT-PART.
           READ STOCK-MASTER NEXT RECORD.
           IF MASTER-EOF
               GO TO 3020-GRAND-TOTAL.
           IF NOT MASTER-OK
               MOVE 'READ NEXT MASTER' TO WS-ABEND-ACTION
               PERFORM 9900-MASTER-FAILED.
           IF WS-PREV-SUPPLIER NOT = SM-SUPPLIER AND LOW-VALUES
               PERFORM 3200-SUPPLIER-TOTAL THRU 3200-EXIT.
           MOVE SM-SUPPLIER TO WS-PREV-SUPPLIER.
           PERFORM 3100-LIST-PART THRU 3100-EXIT.
           GO TO 3010-NEXT-PART.
       3020-GRAND-TOTAL.
           PERFORM 3200-SUPPLIER-TOTAL THRU 3200-EXIT.
           MOVE 'ALL STOCK' TO TL-CAPTION.
           MOVE WS-STOCK-VALUE TO TL-VALUE.
           MOVE WS-TOTAL-LINE TO WS-PRINT-LINE.
           PERFORM 8000-PRINT-LINE THRU 8000-EXIT.
       3000-EXIT.
           EXIT.

       3100-LIST-PART.
           MULTIPLY SM-ON-HAND BY SM-AVERAGE-COST
               GIVING WS-PART-VALUE ROUNDED.
           ADD WS-PART-VALUE TO WS-SUPPLIER-VALUE WS-STOCK-VALUE.
           MOVE SM-SUPPLIER TO VL-SUPPLIER.
           MOVE SM-PART-NO TO VL-PART-NO.
           MOVE SM-DESCRIPTION TO VL-DESCRIPTION.
           MOVE SM-ON-HAND TO VL-ON-HAND.
           MOVE WS-PART-VALUE TO VL-VALUE.
           IF SM-FROZEN
               MOVE 'FROZEN' TO VL-REMARK
           ELSE
               IF SM-ON-HAND < SM-REORDER-LEVEL
                   MOVE 'REORDER' TO VL-REMARK
               ELSE
                   MOVE SPACES TO VL-REMARK.
           MOVE WS-VALUE-LINE TO WS-PRINT-LINE.
           PERFORM 8000-PRINT-LINE THRU 8000-EXIT.
       3100-EXIT.
           EXIT.

       3200-SUPPLIER-TOTAL.
           MOVE 'SUPPLIER TOTAL' TO TL-CAPTION.
           MOVE WS-SUPPLIER-VALUE TO TL-VALUE.
           MOVE WS-TOTAL-LINE TO WS-PRINT-LINE.
           PERFORM 8000-PRINT-LINE THRU 8000-EXIT.
           MOVE ZERO TO WS-SUPPLIER-VALUE.
       3200-EXIT.
           EXIT.

       4000-CLOSE-FILES.
           CLOSE STOCK-MASTER.
           IF NOT MASTER-OK
               MOVE 'CLOSE MASTER' TO WS-ABEND-ACTION
               PERFORM 9900-MASTER-FAILED.
           CLOSE TRANS-FILE AUDIT-FILE.
           IF NOT AUDIT-OK
               MOVE 'CLOSE AUDIT' TO WS-ABEND-ACTION
               MOVE WS-AUDIT-STATUS TO WS-ABEND-STATUS
               PERFORM 9999-ABEND.
           MOVE WS-READ-COUNT TO WS-EDITED-COUNT.
           DISPLAY 'STKUPDT: READ     ' WS-EDITED-COUNT.
           MOVE WS-APPLIED-COUNT TO WS-EDITED-COUNT.
           DISPLAY 'STKUPDT: APPLIED  ' WS-EDITED-COUNT.
           MOVE WS-REJECT-COUNT TO WS-EDITED-COUNT.
           DISPLAY 'STKUPDT: REJECTED ' WS-EDITED-COUNT.
       4000-EXIT.
           EXIT.

      ******************************************************************
      * PRINT WS-PRINT-LINE, UNDER NEW HEADINGS IF THE PAGE IS FULL.
      ******************************************************************
       8000-PRINT-LINE.
           IF NOT PAGE-FULL
               GO TO 8010-PRINT-DETAIL.
           IF WS-PAGE-COUNT > ZERO
               MOVE SPACES TO AUDIT-RECORD
               PERFORM 8100-WRITE-AUDIT THRU 8100-EXIT.
           ADD 1 TO WS-PAGE-COUNT.
           MOVE WS-PAGE-COUNT TO PH-PAGE.
           MOVE WS-PAGE-HEAD TO AUDIT-RECORD.
           PERFORM 8100-WRITE-AUDIT THRU 8100-EXIT.
           MOVE WS-COLUMN-HEADS TO AUDIT-RECORD.
           PERFORM 8100-WRITE-AUDIT THRU 8100-EXIT.
           MOVE ZERO TO WS-LINE-COUNT.
       8010-PRINT-DETAIL.
           MOVE WS-PRINT-LINE TO AUDIT-RECORD.
           PERFORM 8100-WRITE-AUDIT THRU 8100-EXIT.
           ADD 1 TO WS-LINE-COUNT.
       8000-EXIT.
           EXIT.

       8100-WRITE-AUDIT.
           WRITE AUDIT-RECORD.
           IF NOT AUDIT-OK
               MOVE 'WRITE AUDIT' TO WS-ABEND-ACTION
               MOVE WS-AUDIT-STATUS TO WS-ABEND-STATUS
               PERFORM 9999-ABEND.
       8100-EXIT.
           EXIT.

       9900-MASTER-FAILED.
           MOVE WS-MASTER-STATUS TO WS-ABEND-STATUS.
           PERFORM 9999-ABEND.

       9999-ABEND.
           DISPLAY 'STKUPDT: ' WS-ABEND-ACTION
               ' FAILED WITH STATUS ' WS-ABEND-STATUS.
           MOVE 16 TO RETURN-CODE.
           STOP RUN.
