program reals(output);
const pi = 3.14159265358979; tiny = 1e-3; minus = -pi; big = 12E+2;
var x, y: real; i: integer; v: array [1..3] of real;

function half(r: real): real;
begin half := r / 2 end;

function whole(n: integer): real;
begin whole := n end;

begin
  i := 7; x := i; y := i / 2;
  writeln(x:6:2, y:6:2, x + i:6:1, i - y:6:1, i * y:7:2, -y:6:1, half(i):5:1, whole(3):4:1);
  writeln(minus:9:5, tiny:7:4, big:8:1, 0.1 + 0.2:6:3);
  writeln(trunc(3.9):3, trunc(-3.9):3, round(3.6):3, round(-3.6):3, round(0.4):3);
  writeln(sqrt(2):8:5, sqr(1.5):6:2, abs(-2.5):5:1, exp(1):8:5, ln(10):8:5);
  writeln(sin(pi / 6):7:4, cos(pi / 3):7:4, 4 * arctan(1):9:6);
  writeln(ord(i < y):2, ord(y < i):2, ord(x = i):2, ord(x <> 7.0):2, ord(i >= x):2, ord(y <= 3):2);
  for i := 1 to 3 do v[i] := i / 4;
  writeln(v[1] + v[2] * v[3]:7:4)
end.
