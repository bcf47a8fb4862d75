      * A CLAIM THAT HAS PASSED THE EDIT, AS THE PAYMENT RUN READS IT.
       01  CLAIM-RECORD.
           05  CL-CLAIM-NO             PIC 9(6).
           05  CL-POLICY-NO.
               10  CL-PLAN             PIC X.
                   88  CL-BASIC-PLAN   VALUE 'B'.
                   88  CL-FULL-PLAN    VALUE 'F'.
               10  CL-POLICY-DIGITS    PIC X(7).
           05  CL-LOSS-DATE.
               10  CL-LOSS-YEAR        PIC 9(4).
               10  CL-LOSS-MONTH       PIC 99.
               10  CL-LOSS-DAY         PIC 99.
           05  CL-PERIL                PIC X(4).
           05  CL-CLAIMED              PIC 9(6)V99.
           05  CL-PAYABLE              PIC 9(6)V99.
           05  CL-ROUTE                PIC X.
               88  CL-PAY-NOW          VALUE 'P'.
               88  CL-NEEDS-ASSESSOR   VALUE 'A'.
               88  CL-NOTHING-DUE      VALUE 'N'.
           05  CL-CLAIMANT             PIC X(24).
