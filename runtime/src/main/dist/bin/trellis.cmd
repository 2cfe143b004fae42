@echo off
rem Starts Trellis from the installation that this file is in. TRELLIS_JAVA_OPTIONS adds to lib\java.options.
setlocal
set "root=%~dp0.."
if defined JAVA_HOME goto home
for %%j in (java.exe) do set "java=%%~$PATH:j"
if defined java goto run
echo trellis: cannot find java.exe; install Java 17 or later 1>&2
exit /b 127

:home
rem People put quotes into JAVA_HOME.
set "java=%JAVA_HOME:"=%"
set "java=%java%\bin\java.exe"
if exist "%java%" goto run
echo trellis: cannot find "%java%"; correct JAVA_HOME 1>&2
exit /b 127

:run
"%java%" "@%root%\lib\java.options" %TRELLIS_JAVA_OPTIONS% -cp "%root%\lib\*" radio.trellis.runtime.Main %*
exit /b %errorlevel%
