program files(input, output);
type
  item = record id: 0..200; weight: real; tag: packed array [1..3] of char end;
  digit = 0..9;
var
  t: text; numbers: file of integer; items: file of item; flags: packed file of boolean;
  many: array [1..2] of record log: text end;
  i, j: integer; r: real; c: char; d: array [1..2] of digit; one: item; b: boolean; l: 'a'..'z';

procedure copy(var source, target: text);
var c: char;
begin
  while not eof(source) do begin
    while not eoln(source) do begin read(source, c); write(target, c) end;
    readln(source); writeln(target)
  end
end;

function pick: integer;
begin j := j + 1; pick := j end;

begin
  d[2] := 5;
  read(i, r, d[1]); readln; read(c, l); readln(input);
  writeln(i:4, r:7:2, d[1]:2, d[2]:2, c, l);
  rewrite(t); copy(input, t); write(t, 12:4, 'x', 1.5:5:1); writeln(t);
  reset(t); copy(t, output);
  rewrite(numbers); write(numbers, 1, 4, 9); numbers^ := 16; put(numbers);
  reset(numbers); write(numbers^:2); read(numbers, i, d[1], r); write(i:2, d[1]:2, r:4:1);
  writeln(numbers^:3, ord(eof(numbers)):2); get(numbers); writeln(ord(eof(numbers)):2);
  rewrite(items);
  for i := 1 to 3 do begin
    with one do begin id := 60 * i; weight := i / 2; tag := 'no.'; tag[3] := chr(48 + i) end;
    write(items, one)
  end;
  reset(items);
  while not eof(items) do begin read(items, one); write(one.id:4, one.weight:4:1, one.tag:4) end;
  writeln;
  rewrite(flags); write(flags, true, r < 0); reset(flags); read(flags, b); write(ord(b):2);
  read(flags, b); writeln(ord(b):2);
  j := 0; rewrite(many[1].log); writeln(many[pick].log, 'once', j:2); reset(many[1].log);
  copy(many[1].log, output)
end.
