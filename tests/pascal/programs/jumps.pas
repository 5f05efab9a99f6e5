program jumps(output);
label 1, 02, 9999;
type pair = record a, b: integer end;
var i, j: integer; p: ^pair;

procedure search(depth: integer);
label 1;
  procedure dive(n: integer);
  begin if n = 0 then goto 1; dive(n - 1); write('never') end;
begin
  if depth > 0 then search(depth - 1);
  dive(3);
  write('never');
1: write(depth:2)
end;

function leave: integer;
begin goto 9999; leave := 0 end;

procedure classify(n: integer);
begin
  case n of
    -1000000, 1000000: write(' far');
    0: ;
    1, 2, 3: case n of 1: write(' one'); 3, 2: write(' few'); end;
    maxint: write(' most')
  end
end;

begin
  i := 0;
1: i := i + 1;
  if i < 3 then goto 1;
  new(p);
  for j := 1 to 10 do
    with p^ do begin a := j; if j = 4 then goto 2 end;
2: writeln(i:2, p^.a:2);
  dispose(p);
  search(2); writeln;
  classify(-1000000); classify(0); classify(1); classify(3); classify(maxint); writeln;
  for i := -2 to 3 do
    if i <> 1 then
      case i of -2: write('a'); -1, 3: write('b'); 0: write('c'); 2: write('d') end
    else if i = 0 then write('never') else write('-');
  if true then if false then write('never') else write('!');
  i := 0;
  repeat i := i + 2; write(i:2); until i > 5;
  while i > 0 do i := i - 4;
  writeln(i:3);
  begin ; ; begin end end;
  writeln(1 + leave);
9999: writeln('out')
end.
