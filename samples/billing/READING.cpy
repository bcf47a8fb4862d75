      * One line of the meter reading file, which is in district order.
       01  METER-READING.
           05  DISTRICT                PIC X(8).
           05  ACCOUNT-NUMBER          PIC 9(6).
           05  PREMISES                PIC X(20).
           05  TARIFF                  PIC X.
               88  HOUSEHOLD           VALUE 'H'.
               88  BUSINESS            VALUE 'B'.
               88  KNOWN-TARIFF        VALUE 'H' 'B'.
      *    The dials show cubic metres.
           05  PREVIOUS-DIAL           PIC 9(5).
           05  CURRENT-DIAL            PIC 9(5).
           05  ARREARS                 PIC S9(5)V99
                                       SIGN LEADING SEPARATE.
