      * One card account: 40 bytes, as unloaded from the mainframe.
       01  CARD-ACCOUNT.
           05  ACCT-ID          PIC X(8).
           05  ACCT-HOLDER      PIC X(16).
           05  ACCT-BALANCE     PIC S9(7)V99 COMP-3.
           05  ACCT-YEARLY-RATE PIC S9(2)V9(3) COMP-3.
           05  ACCT-CYCLES      PIC S9(4) COMP.
           05  ACCT-ADJUSTMENT  PIC S9(3)V99.
           05  ACCT-STATUS      PIC X.
               88  ACCT-IS-OPEN VALUE 'O'.
