{ Eight queens by backtracking: sets, recursion, and a nested procedure. }
program queens(output);
const size = 8;
type
  line = 1..size;
  lines = set of 0..15;
var
  column: array [line] of line;
  solutions: integer;

procedure place(row: line; files, rising, falling: lines);
var c: line;

  procedure show;
  var r, k: line;
  begin
    for r := 1 to size do begin
      for k := 1 to size do
        if column[r] = k then write(' Q') else write(' .');
      writeln
    end
  end;

begin
  for c := 1 to size do
    if not ((c in files) or (row + c - 1 in rising) or (row - c + size in falling)) then begin
      column[row] := c;
      if row < size then
        place(row + 1, files + [c], rising + [row + c - 1], falling + [row - c + size])
      else begin
        solutions := solutions + 1;
        if solutions = 1 then show
      end
    end
end;

begin
  solutions := 0;
  place(1, [], [], []);
  writeln(solutions:1, ' solutions')
end.
