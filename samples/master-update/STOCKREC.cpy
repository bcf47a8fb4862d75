      * THE STOCK MASTER: ONE RECORD FOR EACH PART.
       01  STOCK-RECORD.
           05  SM-PART-NO              PIC X(6).
           05  SM-SUPPLIER             PIC X(4).
           05  SM-DESCRIPTION          PIC X(20).
           05  SM-STATE                PIC X.
               88  SM-ACTIVE           VALUE 'A'.
               88  SM-FROZEN           VALUE 'F'.
           05  SM-ON-HAND              PIC S9(5)      COMP-3.
           05  SM-REORDER-LEVEL        PIC S9(5)      COMP-3.
           05  SM-AVERAGE-COST         PIC S9(5)V9(4) COMP-3.
           05  SM-LAST-MOVED           PIC 9(8).
           05  FILLER                  PIC X(10).
