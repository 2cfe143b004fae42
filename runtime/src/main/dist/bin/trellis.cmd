@echo off
rem Starts Trellis from the installation that this file is in. TRELLIS_JAVA_OPTIONS adds to lib\java.options.
setlocal
set "root=%~dp0.."
set "java=java.exe"
if defined JAVA_HOME set "java=%JAVA_HOME:"=%\bin\java.exe"
if defined JAVA_HOME (if exist "%java%" goto run) else (where /q java.exe && goto run)
echo trellis: cannot find "%java%"; install Java 17 or later 1>&2
exit /b 127

:run
"%java%" "@%root%\lib\java.options" %TRELLIS_JAVA_OPTIONS% -cp "%root%\lib\*" radio.trellis.runtime.Main %*
exit /b %errorlevel%
