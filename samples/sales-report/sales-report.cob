       IDENTIFICATION DIVISION.
       PROGRAM-ID. SALES-REPORT.
      * Prints the month's sales by region and by branch.
      * The input is in that order.
       ENVIRONMENT DIVISION.
       INPUT-OUTPUT SECTION.
       FILE-CONTROL.
           SELECT SALES-FILE ASSIGN TO "sales.dat"
               ORGANIZATION IS LINE SEQUENTIAL.
           SELECT PRINT-FILE ASSIGN TO "sales.txt"
               ORGANIZATION IS LINE SEQUENTIAL.
       DATA DIVISION.
       FILE SECTION.
       FD  SALES-FILE.
       01  SALE.
           05  REGION              PIC X(6).
           05  BRANCH              PIC X(10).
           05  PRODUCT             PIC X(14).
           05  QUANTITY            PIC 9(3).
           05  UNIT-PRICE          PIC 9(4)V99.
       FD  PRINT-FILE REPORT IS MONTHLY-SALES.
       WORKING-STORAGE SECTION.
       01  SALES-STATE             PIC X VALUE "N".
           88  NO-MORE-SALES       VALUE "Y".
       01  SALES-READ              PIC 9(4) VALUE 0.
       01  AMOUNT                  PIC 9(6)V99.
       01  BONUS                   PIC 9(5)V99.
       REPORT SECTION.
       RD  MONTHLY-SALES
           CONTROLS ARE FINAL REGION BRANCH
           PAGE LIMIT IS 30 LINES
           HEADING 1 FIRST DETAIL 5 LAST DETAIL 28.
       01  TYPE IS PAGE HEADING.
           05  LINE 1.
               10  COLUMN 1  PIC X(13) VALUE "MONTHLY SALES".
               10  COLUMN 50 PIC X(4)  VALUE "PAGE".
               10  COLUMN 55 PIC ZZ9   SOURCE PAGE-COUNTER.
           05  LINE 3.
               10  COLUMN 3  PIC X(19) VALUE "BRANCH      PRODUCT".
               10  COLUMN 32 PIC X(13) VALUE "QTY     PRICE".
               10  COLUMN 52 PIC X(6)  VALUE "AMOUNT".
       01  TYPE IS CONTROL HEADING REGION LINE PLUS 1.
           05  COLUMN 1  PIC X(6)       VALUE "REGION".
           05  COLUMN 8  PIC X(6)       SOURCE REGION.
       01  SALE-LINE TYPE IS DETAIL LINE PLUS 1.
           05  COLUMN 3  PIC X(10)      SOURCE BRANCH GROUP INDICATE.
           05  COLUMN 15 PIC X(14)      SOURCE PRODUCT.
           05  COLUMN 32 PIC ZZ9        SOURCE QUANTITY.
           05  COLUMN 37 PIC Z,ZZ9.99   SOURCE UNIT-PRICE.
           05  COLUMN 48 PIC ZZZ,ZZ9.99 SOURCE AMOUNT.
       01  BRANCH-END TYPE IS CONTROL FOOTING BRANCH
           LINE PLUS 1 NEXT GROUP PLUS 1.
           05  COLUMN 15 PIC X(12)      VALUE "BRANCH TOTAL".
           05  COLUMN 31 PIC ZZZ9       SUM QUANTITY.
           05  BRANCH-TOTAL
               COLUMN 48 PIC ZZZ,ZZ9.99 SUM AMOUNT.
       01  REGION-END TYPE IS CONTROL FOOTING REGION
           LINE PLUS 1 NEXT GROUP NEXT PAGE.
           05  COLUMN 1  PIC X(6)       SOURCE REGION.
           05  COLUMN 8  PIC X(20)      VALUE "TOTAL, WITH BONUS OF".
           05  COLUMN 29 PIC $$,$$9.99  SOURCE BONUS.
           05  REGION-TOTAL
               COLUMN 47 PIC $$$$,$$9.99 SUM BRANCH-TOTAL.
       01  TYPE IS CONTROL FOOTING FINAL LINE PLUS 2.
           05  COLUMN 1  PIC X(11)      VALUE "ALL REGIONS".
           05  COLUMN 45 PIC $$,$$$,$$9.99 SUM REGION-TOTAL.
       PROCEDURE DIVISION.
       DECLARATIVES.
       REGION-BONUS SECTION.
           USE BEFORE REPORTING REGION-END.
      * A region earns 2.5% of what it sells.
           COMPUTE BONUS ROUNDED = REGION-TOTAL * 0.025.
       END DECLARATIVES.
       MAIN SECTION.
       PRINT-SALES.
           OPEN INPUT SALES-FILE OUTPUT PRINT-FILE
           INITIATE MONTHLY-SALES
           PERFORM NEXT-SALE UNTIL NO-MORE-SALES
           TERMINATE MONTHLY-SALES
           CLOSE SALES-FILE PRINT-FILE
           DISPLAY "SALES READ: " SALES-READ
           STOP RUN.
       NEXT-SALE.
           READ SALES-FILE
               AT END
                   SET NO-MORE-SALES TO TRUE
               NOT AT END
                   ADD 1 TO SALES-READ
                   COMPUTE AMOUNT = QUANTITY * UNIT-PRICE
                   GENERATE SALE-LINE
           END-READ.
