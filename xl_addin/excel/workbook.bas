Private WithEvents host As Application

' Excel may refuse help text while no workbook is open, so the first workbook to appear tries again.
Private Sub Workbook_Open()
    If Not Described() Then Set host = Application
End Sub

Private Sub host_WorkbookActivate(ByVal Wb As Workbook)
    If Described() Then Set host = Nothing
End Sub

Private Function Described() As Boolean
    On Error GoTo refused
    DescribeFunctions
    Described = True
refused:
    ThisWorkbook.Saved = True
End Function
