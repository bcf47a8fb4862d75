identification division.
program-id. national-text.
data division.
working-storage section.
01 city pic n(6) value n"Åre".
01 short-city pic n(2).
01 plain pic x(8).
01 amount pic 9(3) usage national value 42.
procedure division.
    display city "|" function length (city) " " function byte-length (city)
    move city to short-city
    display function hex-of (short-city)
    move nx"00C4" to city (3:1)
    move city to plain
    display plain "|"
    if short-city = n"År" and city > short-city display "compared" end-if
    add 1 to amount
    display function hex-of (amount)
    initialize city
    display function hex-of (city (1:2)) " " function display-of (function national-of ("ß"))
    display function concatenate (function hex-of (n"a"), n"a")
    move "ab123cde" to plain
    unstring plain into short-city amount city
    display short-city "|" amount "|" city "|"
    stop run.
