<?xml version="1.0"?>
<?mso-application progid="Excel.Sheet"?>
<Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet" xmlns:ss="urn:schemas-microsoft-com:office:spreadsheet">
 <Styles><Style ss:ID="watts"><NumberFormat ss:Format="0\ &quot;W&quot;"/></Style></Styles>
 <Worksheet ss:Name="Register"><Table>
  <Column ss:Index="3" ss:StyleID="watts"/>
  <Row>
   <Cell><Data ss:Type="String">t_notice_type</Data></Cell>
   <Cell><Data ss:Type="String">t_site_name</Data></Cell>
   <Cell><Data ss:Type="String">t_pwr_dbw</Data></Cell>
   <Cell><Data ss:Type="String">t_d_inuse</Data></Cell>
   <Cell><Data ss:Type="String">t_op_hh_fr</Data></Cell>
  </Row>
  <Row>
   <Cell ss:MergeDown="1"><Data ss:Type="String">G12</Data></Cell>
   <Cell ss:Index="3"><Data ss:Type="Number">50</Data><Comment><Data>Measured</Data></Comment></Cell>
   <Cell><Data ss:Type="DateTime">2026-09-20T00:00:00.000</Data></Cell>
   <Cell><Data ss:Type="DateTime">1899-12-31T06:00:00.000</Data></Cell>
  </Row>
  <Row ss:Hidden="1">
   <Cell ss:Index="2"><ss:Data ss:Type="String">Mont <B>Fictif</B></ss:Data></Cell>
   <Cell ss:Formula="=R[-1]C"/>
  </Row>
 </Table></Worksheet>
</Workbook>
