<?xml version="1.0" encoding="windows-1252"?>
<xmi:XMI xmi:version="2.1" xmlns:uml="http://schema.omg.org/spec/UML/2.1" xmlns:xmi="http://schema.omg.org/spec/XMI/2.1" xmlns:house="urn:house">
  <xmi:Documentation exporter="Enterprise Architect" exporterVersion="6.5"/>
  <uml:Model xmi:type="uml:Model" name="EA_Model">
    <packagedElement xmi:type="uml:Package" xmi:id="EAPK_1" name="Staff">
      <packagedElement xmi:type="uml:Class" xmi:id="EAID_P" name="Person">
        <generalization xmi:type="uml:Generalization" xmi:id="EAID_G" general="EAID_X"/>
        <ownedAttribute xmi:type="uml:Property" xmi:id="EAID_P1" name="phones" isUnique="true">
          <lowerValue xmi:type="uml:LiteralInteger" xmi:id="EAID_LI1" value="1"/>
          <upperValue xmi:type="uml:LiteralUnlimitedNatural" xmi:id="EAID_LI2" value="-1"/>
          <type xmi:idref="EAJava_int"/>
        </ownedAttribute>
        <ownedAttribute xmi:type="uml:Property" xmi:id="EAID_P2" name="pay"><type xmi:idref="EAJava_Money"/></ownedAttribute>
        <ownedAttribute xmi:type="uml:Property" xmi:id="EAID_P3" name="age" isDerived="true"><type xmi:idref="EAJava_int"/></ownedAttribute>
        <ownedAttribute xmi:type="uml:Property" xmi:id="EAID_P4" name="count" isStatic="true"/>
      </packagedElement>
      <packagedElement xmi:type="uml:Class" xmi:id="EAID_F" name="Firm"/>
      <packagedElement xmi:type="uml:AssociationClass" xmi:id="EAID_J" name="Job">
        <ownedAttribute xmi:type="uml:Property" xmi:id="EAID_J1" name="hours">
          <defaultValue xmi:type="uml:LiteralString" xmi:id="EAID_LI3" value="40"/>
          <type xmi:idref="EAJava_int"/>
        </ownedAttribute>
        <memberEnd xmi:idref="EAID_dstJ"/>
        <ownedEnd xmi:type="uml:Property" xmi:id="EAID_dstJ" name="employer" association="EAID_J">
          <type xmi:idref="EAID_F"/>
          <lowerValue xmi:type="uml:LiteralInteger" xmi:id="EAID_LI4" value="0"/>
          <upperValue xmi:type="uml:LiteralInteger" xmi:id="EAID_LI4" value="2"/>
        </ownedEnd>
        <memberEnd xmi:idref="EAID_srcJ"/>
        <ownedEnd xmi:type="uml:Property" xmi:id="EAID_srcJ" association="EAID_J"><type xmi:idref="EAID_P"/></ownedEnd>
      </packagedElement>
      <packagedElement xmi:type="uml:Association" xmi:id="EAID_A">
        <memberEnd xmi:idref="EAID_dstA"/>
        <ownedEnd xmi:type="uml:Property" xmi:id="EAID_dstA" name="parent" association="EAID_A"><type xmi:idref="EAID_F"/></ownedEnd>
        <memberEnd xmi:idref="EAID_srcA"/>
        <ownedEnd xmi:type="uml:Property" xmi:id="EAID_srcA" association="EAID_A"><type xmi:idref="EAID_F"/></ownedEnd>
      </packagedElement>
      <packagedElement xmi:type="uml:Actor" xmi:id="EAID_U" name="Clerk"/>
    </packagedElement>
    <house:table base_Class="EAID_F"/>
  </uml:Model>
  <xmi:Extension extender="Enterprise Architect" extenderID="6.5">
    <elements><element xmi:idref="EAID_P" xmi:type="uml:Class" name="Person"/></elements>
    <primitivetypes><packagedElement xmi:type="uml:PrimitiveType" xmi:id="EAJava_int" name="int"/></primitivetypes>
    <EAStub xmi:id="EAID_X" name="Party" UMLType="Class"/>
  </xmi:Extension>
</xmi:XMI>
