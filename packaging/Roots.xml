<linker>
  <!-- The interpreter finds functions by name, and makes generic arithmetic for each number type as it runs. -->
  <assembly fullname="System.Private.CoreLib">
    <type fullname="System.Math" />
    <type fullname="System.Boolean" />
    <type fullname="System.SByte" />
    <type fullname="System.Byte" />
    <type fullname="System.Int16" />
    <type fullname="System.UInt16" />
    <type fullname="System.Int32" />
    <type fullname="System.UInt32" />
    <type fullname="System.Int64" />
    <type fullname="System.UInt64" />
    <type fullname="System.Single" />
    <type fullname="System.Double" />
  </assembly>
  <!-- Scriban finds its own functions by reflection. -->
  <assembly fullname="Scriban.Signed" preserve="all" />
</linker>
