program sets(output);
type
  colour = (red, green, blue);
  numbers = set of 0..255;
var a, b: numbers; small: set of 1..9; tight: packed set of char; c: set of colour; i, j: integer;

procedure show(s: numbers);
var i: integer;
begin
  write('[');
  for i := 0 to 255 do if i in s then write(i:4);
  writeln(' ]');
  s := []
end;

begin
  a := [1, 3..5, 255]; i := 4; j := 7; b := [0, i..j, j + 2];
  show(a + b); show(a * b); show(a - b); show([j..i]); show([9..2]); show([] + [i]); show(a);
  small := [2..4]; small := small + b * [1..9]; show(small);
  writeln(ord(a = a):2, ord(a <> b):2, ord([3] <= a):2, ord(a >= b):2, ord([] <= small):2);
  writeln(ord(-1 in a):2, ord(1000 in a):2, ord(i in []):2);
  tight := ['a'..'c', 'z']; tight := tight - ['b'];
  for i := 0 to 255 do if chr(i) in tight then write(chr(i));
  c := [red..blue] - [green];
  writeln(ord(red in c):2, ord(green in c):2, ord(true in [false, j > 0]):2)
end.
