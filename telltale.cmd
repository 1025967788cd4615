@echo off
rem Starts Telltale, from an unpacked package or from a checkout, which it builds if there is no build yet.
rem After changing the sources, run: mvn -Dquick -DskipTests -pl dist -am package
setlocal
set "ROOT=%~dp0"
set "JAVA=java"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java"
"%JAVA%" -version >nul 2>&1
if errorlevel 1 (
  echo telltale: Java was not found. Install a JDK 17 or newer, or set JAVA_HOME. 1>&2
  exit /b 1
)

set "APP=%ROOT%."
if exist "%APP%\lib\telltale.jar" goto start
call :locate
if exist "%APP%\lib\telltale.jar" goto start
echo Building Telltale. The first time takes a minute or two. 1>&2
call mvn -q -B -f "%ROOT%pom.xml" -Dquick -Dmaven.test.skip -pl dist -am package 1>&2
if errorlevel 1 (
  echo telltale: The build failed. It needs Maven 3.8 or newer and a JDK 17 or newer. 1>&2
  exit /b 1
)
call :locate

:start
"%JAVA%" -Xmx1536m -XX:MaxGCPauseMillis=25 -XX:-UsePerfData -Dsun.misc.unsafe.memory.access=allow ^
  "-Dtelltale.agent=%APP%\telltale-agent.jar" "-Dtelltale.demo=%APP%\telltale-demo.jar" ^
  %TELLTALE_OPTS% -jar "%APP%\lib\telltale.jar" %*
exit /b %errorlevel%

:locate
for /d %%D in ("%ROOT%dist\target\telltale-*") do set "APP=%%~fD\%%~nxD"
exit /b 0
