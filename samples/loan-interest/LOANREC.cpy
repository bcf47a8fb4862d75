      * A LOAN. THE USER OF THIS BOOK REPLACES :P: WITH A PREFIX.
       01  :P:-LOAN.
           05  :P:-BRANCH              PIC 9(2).
           05  :P:-PRODUCT             PIC X(3).
           05  :P:-LOAN-NO             PIC 9(7).
           05  :P:-STATE               PIC X.
               88  :P:-PERFORMING      VALUE 'P'.
               88  :P:-IN-ARREARS      VALUE 'A'.
               88  :P:-CLOSED          VALUE 'C'.
           05  :P:-PRINCIPAL           PIC 9(7)V99.
           05  :P:-MARGIN              PIC S9V999
                                       SIGN LEADING SEPARATE.
           05  :P:-ACCRUED-TO          PIC 9(8).
