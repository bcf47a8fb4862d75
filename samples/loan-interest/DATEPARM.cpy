      * THE PARAMETER OF DAYCOUNT. DATES ARE YYYYMMDD.
       01  DAYCOUNT-PARM.
           05  DC-BASIS                PIC X.
               88  DC-ACTUAL-365       VALUE 'A'.
               88  DC-THIRTY-360       VALUE 'T'.
           05  DC-FROM-DATE            PIC X(8).
           05  DC-TO-DATE              PIC X(8).
      *    THE REST IS SET BY DAYCOUNT.
           05  DC-DAYS                 PIC S9(7) COMP-3.
           05  DC-DAYS-IN-YEAR         PIC S9(3) COMP-3.
           05  DC-RESULT               PIC 9.
               88  DC-OK               VALUE 0.
               88  DC-BAD-DATE         VALUE 1.
               88  DC-BAD-BASIS        VALUE 2.
