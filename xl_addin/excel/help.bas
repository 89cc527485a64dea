Option Explicit
Option Private Module

Private tries As Long

' Excel may refuse help text while no workbook is open, so this tries again for a few minutes.
Public Sub DescribeLogspiral()
    tries = tries + 1
    If Not Described() And tries < 60 Then
        Application.OnTime Now + TimeSerial(0, 0, 5), "'" & ThisWorkbook.Name & "'!DescribeLogspiral"
    End If
    ThisWorkbook.Saved = True
End Sub

Private Function Described() As Boolean
    On Error GoTo refused
$descriptions
    Described = True
refused:
End Function
