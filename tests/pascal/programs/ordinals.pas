program ordinals(output);
const low = -3; high = +7; minus = -high; letter = 'q'; quote = ''''; yes = true;
type
  day = (mon, tue, wed, thu, fri, sat, sun);
  weekday = mon..fri;
  byte = 0..255;
var d: day; w: weekday; b: byte; i, j: integer; s: low..high; c: char; p: boolean;

function bit(b: boolean): char;
begin if b then bit := '1' else bit := '0' end;

begin
  writeln(minus, maxint, -maxint:12, letter, quote:2, 007:4);
  for i := -7 to 7 do write(i div 3:3, i mod 3:2);
  writeln;
  writeln(-7 mod 3:3, (-7) mod 3:3, 2 + 3 * 4:3, 20 - 5 - 3:3, 100 div 7 div 2:3, -2 * 3 + 1:3);
  writeln(abs(-5):2, sqr(-12):4, succ(9):3, pred(0):3, ord('A'):3, chr(98), bit(odd(-3)));
  for d := sun downto mon do write(ord(d):2);
  w := fri; d := succ(w);
  writeln(ord(d):2, ord(pred(w)):2, bit(d > w), bit(w in [sat, sun]));
  b := 255; i := b + b; s := low; j := s * s;
  writeln(i:4, j:3, b - 256:3);
  for p := false to yes do
    write(bit(p and yes), bit(p or false), bit(not p), bit(p < true), bit(p >= true), ord(p):2, ' ');
  writeln;
  for c := 'e' downto 'a' do write(c, succ(c));
  writeln;
  for i := maxint - 2 to maxint do write(maxint - i:2);
  for i := 1 - maxint downto -maxint do write(maxint + i:2);
  for b := 254 to 255 do write(b:4);
  j := 100;
  for s := j to j - 1 do write('never');
  j := 3;
  for i := 1 to j do begin j := j + 1; write(j:2) end;
  i := 2;
  for i := i + 1 to i + 3 do write(i:2);
  writeln
end.
