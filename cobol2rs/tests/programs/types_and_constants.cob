identification division.
program-id. types-and-constants.
options. default rounded mode is nearest-even.
data division.
working-storage section.
01 money is typedef pic s9(5)v99 comp-3 value 1.25.
01 parcel is typedef.
   10 weight pic 999 value 7.
      88 heavy value 100 thru 999.
   10 price usage money.
01 shipment.
   05 outward usage parcel occurs 2.
   05 fee type to money value 9.
   78 after-fee value next.
   05 remark pic x(4) value "rush".
78 remark-at value start of remark.
78 left-first value 2 + 3 * 4.
01 usual-order constant as 2 + 3 * 4.
01 backup same as shipment.
01 small pic 9.
01 exact usage float-decimal-34.
01 brief usage float-decimal-16.
01 shown pic -9(3).9(20).
procedure division.
    display length of shipment " " after-fee " " remark-at " " left-first " " usual-order
    move 120 to weight of shipment (2)
    add fee of shipment to price of shipment (2)
    move shipment to backup
    if heavy of backup (2) and not heavy of backup (1)
        display price of backup (1) " " price of backup (2) " " remark of backup
    end-if
    compute small rounded = 2.5
    display small
    set small to size of fee of backup
    display small
    compute exact = 1 / 3
    compute brief = 1 / 8
    move exact to shown
    display shown
    move brief to shown
    display shown
    stop run.
