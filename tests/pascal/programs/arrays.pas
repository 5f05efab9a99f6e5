program arrays(output);
type
  name = packed array [1..5] of char;
  row = array [-2..2] of integer;
  side = (left, right);
var
  grid: array [1..3, -2..2] of integer;
  rows: array [side] of row;
  deep: array (.boolean, 'a'..'b'.) of array [side] of 0..9;
  far: array [1000000..1000002] of char;
  a, b: name;
  loose: array [3..12] of integer;
  tight: packed array [0..3] of integer;
  letters: array ['a'..'e'] of char;
  i, j: integer;

function spoil(r: row): integer;
var i, sum: integer;
begin
  sum := 0;
  for i := -2 to 2 do begin sum := sum + r[i]; r[i] := 0 end;
  spoil := sum
end;

procedure greet(who: name);
begin who[1] := '*'; write(who) end;

begin
  for i := 1 to 3 do for j := -2 to 2 do grid[i, j] := 10 * i + j;
  writeln(grid[1][-2]:3, grid[2, 0]:3, grid[3][2]:3, grid[grid[1, -2] - 6, 1]:3);
  for j := -2 to 2 do rows[left, j] := j * j;
  rows[right] := rows[left]; rows[left][0] := 5;
  writeln(spoil(rows[left]):3, spoil(rows[left]):3, spoil(rows[right]):3);
  deep[true, 'b', right] := 7; deep[false]['a'][left] := 2;
  writeln(deep[grid[1, 1] > 0]['b', right] + deep[false, 'a'][left]:2);
  for i := 1000000 to 1000002 do far[i] := chr(i - 999903);
  writeln(far[1000000], far[1000002]);
  a := 'it''s '; b := a; b[5] := '!';
  writeln(a, b:7, b:2, '|', 'literal':9, 'cut':2);
  writeln(ord(a < b):2, ord(a = b):2, ord(a <> b):2, ord(a >= 'it''s '):2, ord('ab' > 'aa'):2);
  greet(a); greet('hello'); writeln(a);
  for i := 3 to 12 do loose[i] := i;
  pack(loose, 9, tight); unpack(tight, loose, 4);
  for i := 3 to 12 do write(loose[i]:3);
  unpack(b, letters, 'a');
  writeln(' ', letters['e'])
end.
