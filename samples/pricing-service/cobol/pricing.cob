      * Prices an order: the goods, less a coupon's discount, plus
      * freight for each carton. It was written to be called once in a
      * run, so it clears nothing, and it trusts its caller: a zone
      * outside 1 to 3 is a bad subscript, and with a carton size of
      * zero the packing never ends.
       IDENTIFICATION DIVISION.
       PROGRAM-ID. PRICING.
       DATA DIVISION.
       WORKING-STORAGE SECTION.
       01  FREIGHT-RATES           VALUE "045007251290".
           05  FREIGHT-RATE        PIC 99V99 OCCURS 3.
       01  COUPON-USED             PIC X(12) VALUE SPACES.
       01  DISCOUNT                PIC V999 VALUE 0.
       01  GOODS                   PIC 9(13)V99 COMP-3 VALUE 0.
       01  UNPACKED                PIC S9(6) COMP-3 VALUE 0.
       01  ITEM-NO                 PIC 9.
       LINKAGE SECTION.
       COPY PRICEREC.
       PROCEDURE DIVISION USING QUOTE-REQUEST QUOTE-RESPONSE.
       PRICE-ORDER.
           IF COUPON OF QUOTE-REQUEST NOT = SPACES
               MOVE COUPON OF QUOTE-REQUEST TO COUPON-USED
               MOVE 0.125 TO DISCOUNT
           END-IF
           PERFORM ADD-ITEM VARYING ITEM-NO FROM 1 BY 1
               UNTIL ITEM-NO > 5
           PERFORM PACK-CARTON UNTIL UNPACKED <= 0
           MOVE CUSTOMER OF QUOTE-REQUEST TO CUSTOMER OF QUOTE-RESPONSE
           MOVE COUPON-USED TO COUPON OF QUOTE-RESPONSE
           COMPUTE TOTAL ROUNDED = GOODS * (1 - DISCOUNT)
                   + CARTONS * FREIGHT-RATE (ZONE)
               ON SIZE ERROR SET TOO-LARGE TO TRUE
               NOT ON SIZE ERROR SET PRICED TO TRUE
           END-COMPUTE
           GOBACK.
       ADD-ITEM.
           COMPUTE GOODS = GOODS
               + QUANTITY (ITEM-NO) * UNIT-PRICE (ITEM-NO)
           ADD QUANTITY (ITEM-NO) TO UNPACKED.
       PACK-CARTON.
           SUBTRACT CARTON-SIZE FROM UNPACKED
           ADD 1 TO CARTONS.
