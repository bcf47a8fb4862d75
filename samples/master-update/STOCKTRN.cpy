      * A STOCK TRANSACTION. TR-CODE SAYS WHICH LAYOUT TR-BODY HAS.
       01  STOCK-TRANSACTION.
           05  TR-CODE                 PIC X.
               88  TR-ADD              VALUE 'A'.
               88  TR-CHANGE           VALUE 'C'.
               88  TR-DELETE           VALUE 'D'.
               88  TR-RECEIPT          VALUE 'R'.
               88  TR-ISSUE            VALUE 'I'.
               88  TR-CODE-VALID       VALUE 'A' 'C' 'D' 'R' 'I'.
           05  TR-PART-NO              PIC X(6).
           05  TR-DATE                 PIC 9(8).
           05  TR-BODY                 PIC X(30).
           05  TR-DETAILS REDEFINES TR-BODY.
               10  TR-SUPPLIER         PIC X(4).
               10  TR-DESCRIPTION      PIC X(20).
               10  TR-REORDER-LEVEL    PIC 9(5).
               10  TR-STATE            PIC X.
           05  TR-MOVEMENT REDEFINES TR-BODY.
               10  TR-QUANTITY         PIC 9(5).
               10  TR-UNIT-COST        PIC 9(5)V99.
               10  FILLER              PIC X(18).
