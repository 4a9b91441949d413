<linker>
  <!-- The YAML parser compiles a regular expression, to match two short strings. With no compiled form, .NET interprets it. -->
  <assembly fullname="System.Text.RegularExpressions">
    <type fullname="System.Text.RegularExpressions.Regex">
      <method
        signature="System.Text.RegularExpressions.RegexRunnerFactory Compile(System.String,System.Text.RegularExpressions.RegexTree,System.Text.RegularExpressions.RegexOptions,System.Boolean)"
        body="stub" />
    </type>
  </assembly>
</linker>
