      * What PRICING is asked, and what it answers.
       01  QUOTE-REQUEST.
           05  CUSTOMER            PIC X(12).
           05  COUPON              PIC X(12).
           05  ZONE                PIC 9.
           05  CARTON-SIZE         PIC 9(3).
           05  ITEMS OCCURS 5.
               10  QUANTITY        PIC 9(5).
               10  UNIT-PRICE      PIC 9(7)V99 COMP-3.
       01  QUOTE-RESPONSE.
           05  CUSTOMER            PIC X(12).
           05  COUPON              PIC X(12).
           05  VERDICT             PIC X(9).
               88  PRICED          VALUE "PRICED".
               88  TOO-LARGE       VALUE "TOO LARGE".
           05  CARTONS             PIC 9(6).
           05  TOTAL               PIC 9(7)V99 COMP-3.
