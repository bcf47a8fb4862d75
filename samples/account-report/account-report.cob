       IDENTIFICATION DIVISION.
       PROGRAM-ID. ACCOUNT-REPORT.
      * Loads the day's balances into a table, and lists the accounts
      * of each branch with a total.
       ENVIRONMENT DIVISION.
       INPUT-OUTPUT SECTION.
       FILE-CONTROL.
           SELECT BALANCE-FILE ASSIGN TO 'balances.txt'
               ORGANIZATION IS LINE SEQUENTIAL.
       DATA DIVISION.
       FILE SECTION.
       FD  BALANCE-FILE.
       01  BALANCE-RECORD.
           05  IN-ACCOUNT-NO       PIC 9(6).
           05  IN-BRANCH           PIC X(4).
           05  IN-HOLDER           PIC X(20).
           05  IN-BALANCE          PIC S9(9)V99 SIGN LEADING SEPARATE.
       WORKING-STORAGE SECTION.
           EXEC SQL INCLUDE SQLCA END-EXEC.
       01  ACCOUNT.
           05  ACCOUNT-NO          PIC S9(9) COMP.
           05  HOLDER              PIC X(20).
           05  BALANCE             PIC S9(9)V99 COMP-3.
       01  BRANCH                  PIC X(4).
       01  BRANCH-TOTAL            PIC S9(11)V99 COMP-3.
       01  FILE-STATE              PIC X VALUE 'N'.
           88  END-OF-FILE         VALUE 'Y'.
       01  DETAIL-LINE.
           05  OUT-ACCOUNT-NO      PIC Z(7)9BB.
           05  OUT-HOLDER          PIC X(20).
           05  OUT-AMOUNT          PIC ---,---,---,--9.99.
           EXEC SQL DECLARE BRANCHES CURSOR FOR
               SELECT BRANCH, SUM(BALANCE) FROM DAILY_BALANCE
               GROUP BY BRANCH ORDER BY BRANCH
           END-EXEC.
           EXEC SQL DECLARE ACCOUNTS CURSOR FOR
               SELECT ACCOUNT_NO, HOLDER, BALANCE FROM DAILY_BALANCE
               WHERE BRANCH = :BRANCH ORDER BY BALANCE DESC
           END-EXEC.
       PROCEDURE DIVISION.
           EXEC SQL WHENEVER SQLERROR GO TO 900-FAIL END-EXEC.
       000-MAIN.
           PERFORM 100-LOAD
           EXEC SQL OPEN BRANCHES END-EXEC
           PERFORM 200-NEXT-BRANCH
           PERFORM UNTIL SQLCODE = 100
               PERFORM 300-LIST-BRANCH
               PERFORM 200-NEXT-BRANCH
           END-PERFORM
      * The table is only for this run.
           EXEC SQL ROLLBACK END-EXEC
           STOP RUN.
       100-LOAD.
           EXEC SQL CREATE TABLE DAILY_BALANCE (
               ACCOUNT_NO INTEGER NOT NULL PRIMARY KEY, BRANCH CHAR(4),
               HOLDER CHAR(20), BALANCE DECIMAL(11, 2))
           END-EXEC
           OPEN INPUT BALANCE-FILE
           PERFORM UNTIL END-OF-FILE
               READ BALANCE-FILE
                   AT END SET END-OF-FILE TO TRUE
                   NOT AT END
                       EXEC SQL INSERT INTO DAILY_BALANCE
                           VALUES (:BALANCE-RECORD)
                       END-EXEC
               END-READ
           END-PERFORM
           CLOSE BALANCE-FILE.
       200-NEXT-BRANCH.
           EXEC SQL FETCH BRANCHES INTO :BRANCH, :BRANCH-TOTAL END-EXEC.
       300-LIST-BRANCH.
           DISPLAY 'BRANCH ' BRANCH
           EXEC SQL OPEN ACCOUNTS END-EXEC
           PERFORM UNTIL SQLCODE = 100
               EXEC SQL FETCH ACCOUNTS INTO :ACCOUNT END-EXEC
               IF SQLCODE = 0
                   MOVE ACCOUNT-NO TO OUT-ACCOUNT-NO
                   MOVE HOLDER TO OUT-HOLDER
                   MOVE BALANCE TO OUT-AMOUNT
                   DISPLAY DETAIL-LINE
               END-IF
           END-PERFORM
           EXEC SQL CLOSE ACCOUNTS END-EXEC
           MOVE SPACES TO DETAIL-LINE
           MOVE 'TOTAL' TO OUT-HOLDER
           MOVE BRANCH-TOTAL TO OUT-AMOUNT
           DISPLAY DETAIL-LINE.
       900-FAIL.
           DISPLAY 'SQLSTATE ' SQLSTATE ': ' SQLERRMC UPON SYSERR
           MOVE 12 TO RETURN-CODE
           STOP RUN.
