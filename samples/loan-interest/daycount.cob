      ******************************************************************
      * DAYCOUNT - THE DAYS BETWEEN TWO DATES, BY A LENDING CONVENTION.
      ******************************************************************
       IDENTIFICATION DIVISION.
       PROGRAM-ID. DAYCOUNT.

       DATA DIVISION.
       WORKING-STORAGE SECTION.
       01  WS-DATE.
           05  WS-YEAR                 PIC 9(4).
           05  WS-MONTH                PIC 99.
               88  MONTH-VALID         VALUE 1 THRU 12.
               88  FEBRUARY            VALUE 2.
           05  WS-DAY                  PIC 99.

       01  WS-WORK-FIELDS.
           05  WS-SERIAL               PIC S9(7) COMP-3.
           05  WS-FROM-SERIAL          PIC S9(7) COMP-3.
           05  WS-LEAP-DAY             PIC S9    COMP-3.
           05  WS-LAST-DAY             PIC S99   COMP-3.
           05  WS-FOURS                PIC S9(4) COMP.
           05  WS-HUNDREDS             PIC S9(4) COMP.
           05  WS-FOUR-HUNDREDS        PIC S9(4) COMP.
           05  WS-REST-4               PIC S9(4) COMP.
           05  WS-REST-100             PIC S9(4) COMP.
           05  WS-REST-400             PIC S9(4) COMP.

      * EACH MONTH'S LENGTH, AND THE DAYS BEFORE IT, IN A COMMON YEAR.
       01  WS-MONTH-VALUES.
           05  FILLER PIC X(20) VALUE '31000280313105930090'.
           05  FILLER PIC X(20) VALUE '31120301513118131212'.
           05  FILLER PIC X(20) VALUE '30243312733030431334'.
       01  WS-MONTH-TABLE REDEFINES WS-MONTH-VALUES.
           05  WS-MONTH-ENTRY OCCURS 12 TIMES.
               10  WS-MONTH-LENGTH     PIC 99.
               10  WS-DAYS-BEFORE      PIC 999.

       LINKAGE SECTION.
           COPY DATEPARM.

       PROCEDURE DIVISION USING DAYCOUNT-PARM.
       0000-COUNT-DAYS.
           SET DC-OK TO TRUE.
           MOVE ZERO TO DC-DAYS.
           EVALUATE TRUE
               WHEN DC-ACTUAL-365
                   MOVE 365 TO DC-DAYS-IN-YEAR
               WHEN DC-THIRTY-360
                   MOVE 360 TO DC-DAYS-IN-YEAR
               WHEN OTHER
                   SET DC-BAD-BASIS TO TRUE
                   GOBACK
           END-EVALUATE.
           MOVE DC-FROM-DATE TO WS-DATE.
           PERFORM 1000-SERIAL-DAY THRU 1000-EXIT.
           MOVE WS-SERIAL TO WS-FROM-SERIAL.
           MOVE DC-TO-DATE TO WS-DATE.
           PERFORM 1000-SERIAL-DAY THRU 1000-EXIT.
           IF DC-OK
               SUBTRACT WS-FROM-SERIAL FROM WS-SERIAL GIVING DC-DAYS.
           GOBACK.

      * CHECK WS-DATE, AND NUMBER IT IN WS-SERIAL.
       1000-SERIAL-DAY.
           MOVE ZERO TO WS-SERIAL.
           IF WS-DATE NOT NUMERIC OR NOT MONTH-VALID
               GO TO 1090-BAD-DATE.
           DIVIDE WS-YEAR BY 4 GIVING WS-FOURS REMAINDER WS-REST-4.
           DIVIDE WS-YEAR BY 100 GIVING WS-HUNDREDS
               REMAINDER WS-REST-100.
           DIVIDE WS-YEAR BY 400 GIVING WS-FOUR-HUNDREDS
               REMAINDER WS-REST-400.
           IF WS-REST-4 = 0 AND (WS-REST-100 > 0 OR WS-REST-400 = 0)
               MOVE 1 TO WS-LEAP-DAY
           ELSE
               MOVE 0 TO WS-LEAP-DAY.
           MOVE WS-MONTH-LENGTH (WS-MONTH) TO WS-LAST-DAY.
           IF FEBRUARY
               ADD WS-LEAP-DAY TO WS-LAST-DAY.
           IF WS-DAY < 1 OR > WS-LAST-DAY
               GO TO 1090-BAD-DATE.
           IF DC-THIRTY-360
               GO TO 1020-THIRTY-DAY-MONTHS.
       1010-CALENDAR-MONTHS.
           COMPUTE WS-SERIAL = WS-YEAR * 365
               + WS-FOURS - WS-HUNDREDS + WS-FOUR-HUNDREDS
               + WS-DAYS-BEFORE (WS-MONTH) + WS-DAY.
      *    THAT COUNTED THIS YEAR'S LEAP DAY, WHICH MAY BE YET TO COME.
           IF WS-MONTH < 3
               SUBTRACT WS-LEAP-DAY FROM WS-SERIAL.
           GO TO 1000-EXIT.
       1020-THIRTY-DAY-MONTHS.
           IF WS-DAY = 31
               MOVE 30 TO WS-DAY.
           COMPUTE WS-SERIAL = WS-YEAR * 360 + WS-MONTH * 30 + WS-DAY.
           GO TO 1000-EXIT.
       1090-BAD-DATE.
           SET DC-BAD-DATE TO TRUE.
       1000-EXIT.
           EXIT.
