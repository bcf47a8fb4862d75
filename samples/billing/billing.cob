      * Prices a quarter's water meter readings and prints the billing
      * register, with a total for each district. The command line may
      * name the file of readings.
       IDENTIFICATION DIVISION.
       PROGRAM-ID. BILLING.

       ENVIRONMENT DIVISION.
       INPUT-OUTPUT SECTION.
       FILE-CONTROL.
           SELECT READING-FILE ASSIGN TO READING-PATH
               ORGANIZATION IS LINE SEQUENTIAL.
           SELECT REGISTER-FILE ASSIGN TO DISPLAY
               ORGANIZATION IS LINE SEQUENTIAL.

       DATA DIVISION.
       FILE SECTION.
       FD  READING-FILE.
           COPY READING.

       FD  REGISTER-FILE.
       01  REGISTER-LINE               PIC X(80).

       WORKING-STORAGE SECTION.
       01  READING-PATH                PIC X(200).
       01  READING-STATE               PIC X VALUE 'N'.
           88  NO-MORE-READINGS        VALUE 'Y'.
       01  THIS-DISTRICT               PIC X(8).

       01  PRICES.
           05  STANDING-CHARGE         PIC 99V99  COMP-3 VALUE 18.50.
           05  BASIC-ALLOWANCE         PIC 999    COMP-3 VALUE 40.
           05  BASIC-RATE              PIC 9V9(4) COMP-3 VALUE 1.2475.
           05  EXCESS-RATE             PIC 9V9(4) COMP-3 VALUE 1.9820.
           05  BUSINESS-RATE           PIC 9V9(4) COMP-3 VALUE 1.6150.
           05  TAX-RATE                PIC V999   COMP-3 VALUE .075.

       01  BILL.
           05  VOLUME                  PIC S9(6)    COMP-3.
           05  CHARGE                  PIC S9(7)V99 COMP-3.
           05  TAX                     PIC S9(7)V99 COMP-3.
           05  AMOUNT-DUE              PIC S9(7)V99 COMP-3.

       01  TOTALS.
           05  DISTRICT-DUE            PIC S9(7)V99 COMP-3 VALUE ZERO.
           05  GRAND-DUE               PIC S9(7)V99 COMP-3 VALUE ZERO.
           05  BILLS-ISSUED            PIC 9(5)            VALUE ZERO.

       01  COLUMN-HEADINGS.
           05  FILLER PIC X(28) VALUE 'ACCOUNT PREMISES'.
           05  FILLER PIC X(26) VALUE ' VOLUME     CHARGE     TAX'.
           05  FILLER PIC X(22) VALUE '   ARREARS         DUE'.

       01  BILL-LINE.
           05  OUT-ACCOUNT             PIC 9(6)BB.
           05  OUT-PREMISES            PIC X(20).
           05  OUT-VOLUME              PIC ZZZ,ZZ9.
           05  OUT-CHARGE              PIC BZZZ,ZZ9.99.
           05  OUT-TAX                 PIC BZZZ9.99.
           05  OUT-ARREARS             PIC B--,--9.99 BLANK WHEN ZERO.
           05  OUT-DUE                 PIC B$$$$,$$9.99CR.

       01  TOTAL-LINE.
           05  FILLER                  PIC X(8) VALUE SPACES.
           05  OUT-CAPTION             PIC X(55).
           05  OUT-TOTAL               PIC $$,$$$,$$9.99CR.

       PROCEDURE DIVISION.
       PRINT-REGISTER.
           ACCEPT READING-PATH FROM COMMAND-LINE
           IF READING-PATH = SPACES
               MOVE 'samples/billing/input/readings.txt' TO READING-PATH
           END-IF
           OPEN INPUT READING-FILE OUTPUT REGISTER-FILE
           MOVE 'EXAMPLE VALLEY WATER: QUARTERLY BILLING REGISTER'
               TO REGISTER-LINE
           WRITE REGISTER-LINE
           PERFORM SKIP-LINE
           WRITE REGISTER-LINE FROM COLUMN-HEADINGS

           PERFORM NEXT-READING
           PERFORM BILL-DISTRICT UNTIL NO-MORE-READINGS

           MOVE SPACES TO OUT-CAPTION
           STRING 'ALL DISTRICTS, BILLS ISSUED: ' BILLS-ISSUED
               DELIMITED BY SIZE INTO OUT-CAPTION
           MOVE GRAND-DUE TO OUT-TOTAL
           WRITE REGISTER-LINE FROM TOTAL-LINE
           CLOSE READING-FILE REGISTER-FILE
           STOP RUN.

       BILL-DISTRICT.
           MOVE DISTRICT TO THIS-DISTRICT
           MOVE ZERO TO DISTRICT-DUE
           PERFORM UNTIL NO-MORE-READINGS
                      OR DISTRICT NOT = THIS-DISTRICT
               IF KNOWN-TARIFF AND CURRENT-DIAL IS NUMERIC
                   PERFORM PRICE-READING
                   PERFORM PRINT-BILL
               ELSE
                   PERFORM PRINT-QUERY
               END-IF
               PERFORM NEXT-READING
           END-PERFORM

           MOVE SPACES TO OUT-CAPTION
           STRING 'TOTAL FOR ' THIS-DISTRICT
               DELIMITED BY SIZE INTO OUT-CAPTION
           MOVE DISTRICT-DUE TO OUT-TOTAL
           WRITE REGISTER-LINE FROM TOTAL-LINE
           PERFORM SKIP-LINE
           ADD DISTRICT-DUE TO GRAND-DUE.

       PRICE-READING.
           SUBTRACT PREVIOUS-DIAL FROM CURRENT-DIAL GIVING VOLUME
      *    After 99999 the dial starts again from zero.
           IF VOLUME IS NEGATIVE
               ADD 100000 TO VOLUME
           END-IF

           EVALUATE TRUE
               WHEN BUSINESS
                   COMPUTE CHARGE ROUNDED = VOLUME * BUSINESS-RATE
               WHEN VOLUME > BASIC-ALLOWANCE
                   COMPUTE CHARGE ROUNDED = BASIC-ALLOWANCE * BASIC-RATE
                       + (VOLUME - BASIC-ALLOWANCE) * EXCESS-RATE
               WHEN OTHER
                   COMPUTE CHARGE ROUNDED = VOLUME * BASIC-RATE
           END-EVALUATE
           ADD STANDING-CHARGE TO CHARGE

      *    Households pay no tax on water.
           IF HOUSEHOLD
               MOVE ZERO TO TAX
           ELSE
               MULTIPLY CHARGE BY TAX-RATE GIVING TAX ROUNDED
           END-IF
           ADD CHARGE TAX ARREARS GIVING AMOUNT-DUE
           ADD AMOUNT-DUE TO DISTRICT-DUE
           ADD 1 TO BILLS-ISSUED.

       PRINT-BILL.
           MOVE ACCOUNT-NUMBER TO OUT-ACCOUNT
           MOVE PREMISES TO OUT-PREMISES
           MOVE VOLUME TO OUT-VOLUME
           MOVE CHARGE TO OUT-CHARGE
           MOVE TAX TO OUT-TAX
           MOVE ARREARS TO OUT-ARREARS
           MOVE AMOUNT-DUE TO OUT-DUE
           WRITE REGISTER-LINE FROM BILL-LINE.

       PRINT-QUERY.
           MOVE SPACES TO REGISTER-LINE
           STRING ACCOUNT-NUMBER '  ' PREMISES
               '  ** NOT BILLED: CHECK THE READING AND TARIFF'
               DELIMITED BY SIZE INTO REGISTER-LINE
           WRITE REGISTER-LINE.

       SKIP-LINE.
           MOVE SPACES TO REGISTER-LINE
           WRITE REGISTER-LINE.

       NEXT-READING.
           READ READING-FILE
               AT END SET NO-MORE-READINGS TO TRUE
           END-READ.
