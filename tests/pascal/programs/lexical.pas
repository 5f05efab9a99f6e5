(* Either bracket closes a comment } PROGRAM Lexical(Output); { of either kind *)
CONST T = 1; Long_Name1 = 2; Text = '{ not a (* comment';
VAR forward, nil0, endless, e1: INTEGER; a: ARRAY(.1..2.)OF Char;
BEGIN
  Forward:=t;NIL0:=long_name1;ENDLESS:=forward+nil0;E1:=1{}+(**)2;
  a(.1.):='''';a[2]:='"';
  WriteLn(endless:1,e1:2,A[1],a(.2],TEXT,'\n','%s;$':5)
End.
