@echo off
rem Starts Telltale, from an unpacked package or from a checkout, which it builds when the sources have changed.
rem JAVA_HOME chooses the JDK, and TELLTALE_OPTS adds JVM options. The shell launcher explains each option.
rem A program under "run" inherits the variables of this script, so their names all start with TT_.
setlocal DisableDelayedExpansion
set "TT_ROOT=%~dp0"

rem Every JVM reads these three variables, but they are meant for the user's programs. They are saved for "run".
rem Delayed expansion copies a value without interpreting the quotes and ampersands in it.
setlocal EnableDelayedExpansion
if defined JAVA_TOOL_OPTIONS set "TELLTALE_SAVED_JAVA_TOOL_OPTIONS=!JAVA_TOOL_OPTIONS!"
if defined JDK_JAVA_OPTIONS set "TELLTALE_SAVED_JDK_JAVA_OPTIONS=!JDK_JAVA_OPTIONS!"
if defined _JAVA_OPTIONS set "TELLTALE_SAVED__JAVA_OPTIONS=!_JAVA_OPTIONS!"
setlocal DisableDelayedExpansion
set "JAVA_TOOL_OPTIONS="
set "JDK_JAVA_OPTIONS="
set "_JAVA_OPTIONS="

set "TT_JAVA=java"
if not defined JAVA_HOME goto check_java
set "TT_JAVA=%JAVA_HOME:"=%\bin\java.exe"
if exist "%TT_JAVA%" goto check_java
echo telltale: JAVA_HOME has no bin\java.exe. Point it at a JDK 17 or newer, or unset it. 1>&2
exit /b 1

:check_java
"%TT_JAVA%" -version 2>&1 | findstr /r /c:"version .1[7-9]" /c:"version .[2-9][0-9]" >nul
if not errorlevel 1 goto find_package
echo telltale: Java 17 or newer was not found. Install a JDK 17 or newer, or set JAVA_HOME. 1>&2
exit /b 1

:find_package
set "TT_HOME=%TT_ROOT%."
if exist "%TT_HOME%\lib\telltale.jar" goto choose_mode
if exist "%TT_ROOT%pom.xml" goto check_build
echo telltale: lib\telltale.jar is missing. Start the launcher where it was unpacked; do not copy it. 1>&2
exit /b 1

:check_build
for /f "tokens=3 delims=<>" %%V in ('findstr /b /c:"  <version>" "%TT_ROOT%pom.xml"') do set "TT_NAME=telltale-%%V"
set "TT_HOME=%TT_ROOT%dist\target\%TT_NAME%\%TT_NAME%"
call :is_current
if not errorlevel 1 goto choose_mode
where mvn >nul 2>&1
if errorlevel 1 (
  echo telltale: Telltale has to be built, and Maven was not found. Install Maven 3.8 or newer. 1>&2
  exit /b 1
)
mkdir "%TT_ROOT%target" 2>nul
set "TT_TRIES=0"

rem A second terminal waits for the first one's build. Windows lets only one process write to the lock file.
:take_lock
set "TT_BUILD="
8>&2 2>nul (2>&8 9>"%TT_ROOT%target\build.lock" call :build)
if "%TT_BUILD%"=="done" goto choose_mode
if "%TT_BUILD%"=="failed" exit /b 1
set /a TT_TRIES+=1
if %TT_TRIES%==1 echo Waiting for another build of Telltale. 1>&2
if %TT_TRIES%==600 (
  echo telltale: target\build.lock cannot be written. Check that the checkout is not read-only. 1>&2
  exit /b 1
)
ping -n 2 127.0.0.1 >nul
goto take_lock

:choose_mode
set "TT_COLLECTOR=-XX:+UseSerialGC"
set "TT_HEAP=-Xmx1536m -Xmn96m"
:next_word
if "%~1"=="-t" (shift & shift & goto next_word)
if "%~1"=="--target" (shift & shift & goto next_word)
if "%~1"=="--json" (shift & goto next_word)
if "%~1"=="--no-instrument" (shift & goto next_word)
if not "%~1"=="ui" if not "%~1"=="demo" goto own_options
set "TT_COLLECTOR=-XX:+UseG1GC -XX:MaxGCPauseMillis=25 -XX:GCTimeRatio=1 -XX:-G1UseAdaptiveIHOP"
set "TT_HEAP=-Xmx1536m -Xms128m -XX:MaxNewSize=96m -XX:MinHeapFreeRatio=20 -XX:MaxHeapFreeRatio=40"

rem A JVM refuses two collectors, and sizes that contradict each other, so a choice in TELLTALE_OPTS replaces ours.
:own_options
if not defined TELLTALE_OPTS goto start
set TELLTALE_OPTS | findstr "UseSerialGC UseParallelGC UseG1GC UseZGC UseShenandoahGC UseEpsilonGC" >nul && set "TT_COLLECTOR="
set TELLTALE_OPTS | findstr "Xm[snx] HeapSize= NewSize= NewRatio= XX:[A-Za-z]*RAM HeapFreeRatio=" >nul && set "TT_HEAP="
set TELLTALE_OPTS | findstr "@ XX:Flags= VMOptionsFile= AggressiveHeap" >nul && (set "TT_COLLECTOR=" & set "TT_HEAP=")

:start
"%TT_JAVA%" %TT_COLLECTOR% %TT_HEAP% -XX:Tier4InvocationThreshold=50000 -XX:Tier4MinInvocationThreshold=6000 ^
  -XX:Tier4CompileThreshold=150000 -XX:Tier4BackEdgeThreshold=400000 ^
  -Xlog:disable "-Xlog:jfr*=error:stderr" -XX:-UsePerfData -Dsun.misc.unsafe.memory.access=allow ^
  "-Dtelltale.agent=%TT_HOME%\telltale-agent.jar" "-Dtelltale.demo=%TT_HOME%\telltale-demo.jar" ^
  %TELLTALE_OPTS% --enable-native-access=ALL-UNNAMED ^
  -cp "%TT_HOME%\lib\telltale.jar;%TT_HOME%\lib\javafx\win\*;%TT_HOME%\lib\mcp\*" dev.telltale.internal.repl.Main %*
exit /b %errorlevel%

rem Fails if there is no build, or if a source is newer than the build. Without PowerShell, any build is used.
:is_current
if not exist "%TT_HOME%\lib\telltale.jar" exit /b 1
if not exist "%TT_ROOT%dist\target\%TT_NAME%.zip" exit /b 1
powershell -NoProfile -Command "Set-Location -LiteralPath $env:TT_ROOT; $built = (Get-Item ('dist/target/' + $env:TT_NAME + '.zip')).LastWriteTime; if (@(Get-Item pom.xml) + @(Get-ChildItem protocol,probe,client,repl,console-ui,mcp,demo,dist -Recurse -File) | Where-Object { $_.LastWriteTime -gt $built -and $_.FullName.Substring($env:TT_ROOT.Length) -notmatch '\\(target|test)\\|dependency-reduced-pom' }) { exit 3 }" <nul >nul 2>&1
if %errorlevel%==3 exit /b 1
exit /b 0

:build
set "TT_BUILD=done"
call :is_current
if not errorlevel 1 exit /b 0
echo Building Telltale. The first time takes a minute or two. 1>&2
setlocal
rem Maven keeps the user's options that it needs for downloads: proxies, trust stores and the place of its repository.
for /f "usebackq delims=" %%O in (`powershell -NoProfile -Command "([regex]::Matches($env:TELLTALE_SAVED_JAVA_TOOL_OPTIONS + ' ' + $env:TELLTALE_SAVED_JDK_JAVA_OPTIONS + ' ' + $env:TELLTALE_SAVED__JAVA_OPTIONS, '([^\s\x22\x27]|\x22[^\x22]*\x22|\x27[^\x27]*\x27)+') | ForEach-Object Value | Where-Object { $_ -match '^[\x22\x27]?-D(http|socks|java\.net\.|javax\.net\.|jdk\.http\.|maven\.|user\.home)' }) -join ' '"`) do set "JAVA_TOOL_OPTIONS=%%O"
cd /d "%TT_ROOT%"
call mvn -B -ntp -Dquick -Dmaven.test.skip -pl dist -am package >target\build.log 2>&1 <nul
if not errorlevel 1 exit /b 0
endlocal
set "TT_BUILD=failed"
findstr ERROR "%TT_ROOT%target\build.log" 1>&2
echo telltale: The build failed. The whole log is "%TT_ROOT%target\build.log". 1>&2
exit /b 1
