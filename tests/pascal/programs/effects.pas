{ What is evaluated once is evaluated once, though a function disturbs it or runs it again. }
program effects(output);
type pair = record a, b: integer end;
var i, j, n: integer; d: 0..9; x: real; v: array [1..5] of pair;
  f, g: file of integer; t: text; pairs: file of pair;

function next: integer; begin n := n + 1; next := n end;

function sum(k: integer): integer;
  var i, total: integer;
begin total := 0; for i := 1 to k do total := total + sum(i - 1) + 1; sum := total end;

function pick(k: integer): integer;
begin case k of 1: pick := 2; 2: pick := pick(1) + 1; 3: pick := 1 end end;

function noisy(k: integer): integer; begin write(g, k); noisy := k * 2 end;

begin
  n := 0; with v[next] do begin a := next; b := next end; writeln(v[1].a:2, v[1].b:2, n:2);
  j := 3; for i := 1 to j do begin j := 10; write(i:2) end; writeln;
  i := 2; for i := i + 1 to i + 3 do write(i:2); writeln;
  for i := sum(2) to sum(3) do
    case pick(i mod 3 + 1) of 1: write('a'); 2: write('b'); 3: write('c') end;
  writeln;

  rewrite(f); rewrite(g); write(f, noisy(1), noisy(2), noisy(3)); reset(f); reset(g);
  while not eof(f) do begin read(f, i); read(g, j); write(i:2, j:2) end; writeln;
  rewrite(f); write(f, 2, 7); reset(f); read(f, i, v[i].a); writeln(v[2].a:2);
  rewrite(t); writeln(t, '3 8 4'); reset(t); read(t, d, v[d].b, x); writeln(v[3].b:2, x:5:1);
  rewrite(pairs); with pairs^ do begin a := 1; b := 2 end; put(pairs); write(pairs, v[1]);
  reset(pairs); read(pairs, v[4]); writeln(v[4].b:2, pairs^.a:2);

  for i := maxint - 1 to maxint do write(i:11);
  for i := -maxint + 1 downto -maxint do write(i:12);
  writeln
end.
