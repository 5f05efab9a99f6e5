{ The required names declared anew, and fields that are named as types are. }
program names(output);
const maxint = 7; true = 0; negative = -maxint; positive = -negative;
type integer = char; real = (write, read); text = array [real] of integer;
  p = ^q; q = record q: p; c: integer; boolean: (no, yes) end;
var t: text; names: p; r: real;

function abs(x: integer): integer; begin abs := succ(x) end;

function same(real: integer): real; begin same := read end;

procedure hidden; var output: integer; begin output := 'o'; writeln(output) end;

procedure domain;
  type link = ^integer; integer = 1..9;
  var v: link;
begin new(v); v^ := 5; writeln(v^:2); dispose(v) end;

begin
  for r := write to same('r') do t[r] := abs(chr(65 + ord(r)));
  writeln(t[write], t[read], maxint:3, true:3, negative:3, positive:3);
  new(names); new(names^.q); names^.q^.c := 'z'; names^.boolean := yes;
  with names^, q^ do writeln(c);
  with names^ do writeln(ord(boolean):1);
  hidden; domain
end.
