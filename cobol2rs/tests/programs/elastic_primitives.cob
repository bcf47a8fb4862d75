*> cobol2rs: --dialect elastic
*> Java usages lie in no record, and CONVERT-DATE-TIME reads a locale's forms. The expected output is ours.
program-id. primitives.
working-storage section.
01 account.
    05 holder pic x(4) value "Anna".
    05 visits jint value 7.
        88 regular value 5 thru 99.
    05 town pic x(4) value "Bern".
    05 scores jshort occurs 2.
01 visitor.
    05 visits jlong value 9.
    05 initial-letter pic x.
01 point.
    05 across jint.
    05 down-by jint.
77 least jbyte value -128.
77 short-most signed-short value 32767.
77 int-least signed-int value -2147483648.
77 long-most unsigned-long value 999999999999999999.
procedure division.
    multiply 10 by long-most
    display least " " short-most " " int-least " " long-most
    display length of account " " length of visitor " " length of point " " account (1:8)
    move spaces to account
    add visits of visitor to visits of account
    if visits of account = 16 and regular of account display "kept" end-if
    display function convert-date-time ("8/6/72" date locale "en_US")
    display function convert-date-time ("06.08.1972" date locale "de_DE")
    display function convert-date-time ("Sunday, August 6, 1972" date locale "en_US:F")
    display function convert-date-time ("Montag, 6. März 1972" date locale "de_DE:F")
    display function convert-date-time ("12:34 AM" time locale "en_US")
    display function convert-date-time ("Aug 6, 1972 1:02:03 PM" timestamp locale "en_US:M")
    display function convert-date-time ("1972-08-06-12.34.56.123456" time locale "de_DE")
    display "[" function convert-date-time ("2/30/72" date locale "en_US") "]".
