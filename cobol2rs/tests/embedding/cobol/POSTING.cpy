       01  POSTING.
           05  PAYEE               PIC X(6).
           05  SLOT                PIC 9.
           05  AMOUNT              PIC S9(3)V99 COMP-3.
           05  BALANCE             PIC S9(5)V99.
