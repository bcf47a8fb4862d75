      * Uses all that a host can replace.
       IDENTIFICATION DIVISION.
       PROGRAM-ID. GREETER.
       ENVIRONMENT DIVISION.
       INPUT-OUTPUT SECTION.
       FILE-CONTROL.
           SELECT NOTICES ASSIGN "notices.txt" LINE SEQUENTIAL.
       DATA DIVISION.
       FILE SECTION.
       FD  NOTICES.
       01  NOTICE                  PIC X(6).
       WORKING-STORAGE SECTION.
       01  VISITOR                 PIC X(3).
       01  TODAY                   PIC 9(8).
       01  BRANCH                  PIC X(5).
       01  TICKET                  PIC 999 VALUE 20.
       PROCEDURE DIVISION.
           ACCEPT VISITOR
           ACCEPT TODAY FROM DATE YYYYMMDD
           ACCEPT BRANCH FROM ENVIRONMENT "BRANCH"
           OPEN INPUT NOTICES
           READ NOTICES
           CALL "TICKETS" USING TICKET
           DISPLAY VISITOR " " TODAY " " BRANCH " " NOTICE " " TICKET
           CLOSE NOTICES
           GOBACK.
