program Calendar;
{$APPTYPE CONSOLE}
uses SysUtils, DateUtils;
var y: Word; m: Byte; d: TDateTime; fs: TFormatSettings;
begin
  for m := 1 to 3 do begin
    d := EndOfAMonth(2013, m);
    while DayOfWeek(d) <> 1 do d := d - 1;
    Writeln(FormatDateTime('yyyy"-"mm"-"dd', d), ' ', FormatSettings.ShortMonthNames[m], MonthDays[IsLeapYear(2012)][m]);
  end;
  for y := 2008 to 2030 do if DayOfTheWeek(EncodeDate(y, 12, 25)) = DaySunday then Write(y, ' ');
  fs := DefaultFormatSettings; fs.DecimalSeparator := ','; Writeln(FloatToStr(1.5, fs), Format('%.1n', [1234.5], fs));
  DefaultFormatSettings.ThousandSeparator := '.'; DecimalSeparator := ','; Writeln(Format('%.2n', [1234567.5]));
end.
