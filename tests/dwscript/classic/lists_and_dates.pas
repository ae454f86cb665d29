program st;
{$mode objfpc}{$H+}
uses Classes, SysUtils, contnrs, DateUtils;
type TItem = class Name: string; constructor Create(n: string); destructor Destroy; override; end;
constructor TItem.Create(n: string); begin Name := n end;
destructor TItem.Destroy; begin Write('~', Name); inherited end;
function ByName(a, b: Pointer): Integer; begin Result := CompareStr(TItem(a).Name, TItem(b).Name) end;
function ByLen(l: TStringList; i, j: Integer): Integer; begin Result := Length(l[i]) - Length(l[j]) end;
var l: TList; o: TObjectList; i: Integer; sl: TStringList; d: TDateTime; sb: TStringBuilder;
begin
  l := TList.Create; l.Add(TItem.Create('z')); l.Add(TItem.Create('a')); l.Sort(@ByName);
  for i := 0 to l.Count - 1 do Write(TItem(l[i]).Name); l.Free;
  o := TObjectList.Create(True); o.Add(TItem.Create('p')); WriteLn((o[0] as TItem).Name); o.Free; WriteLn;
  sl := TStringList.Create; sl.CommaText := 'ccc,a,bb'; sl.CustomSort(@ByLen); WriteLn(sl.CommaText); sl.Sorted := True; sl.Duplicates := dupIgnore; sl.Add('a'); WriteLn(sl.Count);
  d := EncodeDate(2023, 1, 31); WriteLn(FormatDateTime('dddd d mmmm yyyy', IncMonth(d, 1)), DaysBetween(d, IncDay(d, 45)), DayOfTheWeek(d), DaysInAMonth(2023, 2), IsLeapYear(2000), WeekOf(d), LongMonthNames[2], DateToStr(d));
  sb := TStringBuilder.Create; sb.Append('a').Append(12); WriteLn(sb.ToString);
end.
