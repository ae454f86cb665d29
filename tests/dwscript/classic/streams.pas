program Streams;
{$mode objfpc}{$H+}
uses Classes, SysUtils;
var memory: TMemoryStream; lines: TStringStream; disk: TFileStream; list: TStringList;
  entry: packed record id: Word; score: Double end; s: string;
begin
  memory := TMemoryStream.Create; entry.id := 7; entry.score := 2.5; s := 'hello';
  memory.WriteBuffer(entry, SizeOf(entry)); memory.Write(s[1], Length(s));
  disk := TFileStream.Create('streams.bin', fmCreate); WriteLn(disk.CopyFrom(memory, 0)); disk.Free;
  disk := TFileStream.Create('streams.bin', fmOpenRead); entry.id := 0; s := '-------';
  disk.ReadBuffer(entry, SizeOf(entry)); WriteLn(entry.id, entry.score:4:1, disk.Read(s[2], 6), s);
  try disk.ReadByte except on E: EReadError do WriteLn(E.Message) end;
  WriteLn(disk.Seek(-1, soEnd), Chr(disk.ReadByte)); disk.Free; DeleteFile('streams.bin');
  lines := TStringStream.Create('b'#10'a'); list := TStringList.Create; list.LoadFromStream(lines);
  list.Add('%*d|%.*f', [3, 1, 2, 0.5]); list.SaveToStream(lines); Write(lines.DataString)
end.
