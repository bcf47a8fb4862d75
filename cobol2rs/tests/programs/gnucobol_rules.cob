*> Places where GnuCOBOL departs from the standard, or where the standard is silent, and we follow GnuCOBOL.
identification division.
program-id. rules.
data division.
working-storage section.
01 dollars pic $$,$$9.
01 fixed-sign pic +zz9.99.
01 fixed-currency pic $zz9-.
01 wide pic zzzzz9.
01 digits-text pic x(6) value "001005".
01 dated pic xx/xx.
01 narrow pic x(3) justified right.
01 five pic 9(5) value 12345.
01 signed-five pic s9(5) value 12345.
01 two pic 99.
01 line-text pic x(8).
procedure division.
    move 10005 to dollars wide display dollars
    move wide to dollars display dollars
    move digits-text to fixed-sign fixed-currency display fixed-sign " " fixed-currency
    move all "ab" to dated display dated
    move zero to dated display dated
    move five to narrow display narrow
    move signed-five to narrow display narrow
    move "a,a-a,a " to line-text
    inspect line-text replacing all "a" by "x" before "," after "-" display line-text
    inspect line-text replacing all "a" by "y" after "-" before "," display line-text
    accept two display two
    stop run.
