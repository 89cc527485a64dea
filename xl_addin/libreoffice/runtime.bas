' Written by "logspiral install --libreoffice", which replaces any edits.
' VBA support makes Calc pass references as objects, so that errors, dates and TRUE can be told from numbers.
Option VBASupport 1

Private logspiralScript As Object

Private Function LogspiralCall(functionName, operands)
    On Error GoTo failed
    Dim request(0 To UBound(operands) + 3), answer, rowValues, i As Long, j As Long
    request(0) = $interpreter
    request(1) = $max_cells
    request(2) = functionName
    For i = 0 To UBound(operands)
        request(i + 3) = operands(i)
    Next i
    If logspiralScript Is Nothing Then
        Set logspiralScript = CreateUnoService("com.sun.star.script.provider.MasterScriptProviderFactory") _
            .createScriptProvider("").getScript("vnd.sun.star.script:$script?language=Python&location=user")
    End If
    answer = logspiralScript.invoke(request, Array(), Array())
    If UBound(answer) = 0 And UBound(answer(0)) = 0 Then
        LogspiralCall = answer(0)(0)
        Exit Function
    End If
    Dim table(0 To UBound(answer), 0 To UBound(answer(0)))
    For i = 0 To UBound(answer)
        rowValues = answer(i)
        For j = 0 To UBound(rowValues)
            table(i, j) = rowValues(j)
        Next j
    Next i
    LogspiralCall = table
    Exit Function
failed:
    LogspiralCall = "logspiral failed; run logspiral doctor --libreoffice. " & Err.Description
End Function

Private Sub LogspiralPut(operands, index, operand)
    ' Basic types a variable as an object once it sees a dot after it, so the range goes through another.
    Dim reference As Object, target As Object
    If TypeName(operand) = "Range" Then
        Set reference = operand
        Set target = reference.CellRange
        ' Reading the cells calculates any that are out of date. If Python did that, Calc would crash.
        If CDbl(target.Rows.Count) * target.Columns.Count <= $max_cells Then target.getDataArray()
        Set operands(index) = target
    Else
        operands(index) = operand
    End If
End Sub
