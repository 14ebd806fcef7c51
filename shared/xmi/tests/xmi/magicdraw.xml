<?xml version="1.0" encoding="UTF-8"?>
<xmi:XMI xmlns:uml="http://www.omg.org/spec/UML/20131001" xmlns:xmi="http://www.omg.org/spec/XMI/20131001">
  <uml:Model xmi:type="uml:Model" xmi:id="eee_1" name="Data">
    <packagedElement xmi:type="uml:Class" xmi:id="_1" name="Pump" isAbstract="true">
      <ownedAttribute xmi:type="uml:Property" xmi:id="_11" name="stages">
        <type href="UML_Standard_Profile.mdzip#eee_77">
          <xmi:Extension extender="MagicDraw UML"><referenceExtension referentPath="UML Standard Profile::MagicDraw Profile::datatypes::int" referentType="DataType"/></xmi:Extension>
        </type>
      </ownedAttribute>
      <ownedAttribute xmi:type="uml:Property" xmi:id="_12" name="spare" type="_1"/>
    </packagedElement>
    <packagedElement xmi:type="uml:Class" xmi:id="_2">
      <name>Piston</name>
      <generalization xmi:type="uml:Generalization" xmi:id="_21"><general xmi:idref="_1"/></generalization>
      <ownedAttribute xmi:type="uml:Property" xmi:id="_22" name="twin" type="_2"><redefinedProperty xmi:idref="_12"/></ownedAttribute>
      <ownedAttribute xmi:type="uml:Property" xmi:id="_23" name="stages" type="Boolean"/>
    </packagedElement>
    <packagedElement xmi:type="uml:Class" xmi:id="_3" name="Screw">
      <generalization xmi:type="uml:Generalization" xmi:id="_31" general="_1"/>
    </packagedElement>
    <packagedElement xmi:type="uml:GeneralizationSet" xmi:id="_4" isDisjoint="true">
      <generalization xmi:idref="_21"/>
      <generalization xmi:idref="_31"/>
    </packagedElement>
    <packagedElement xmi:type="uml:Association" xmi:id="_5" name="Manifold">
      <ownedEnd xmi:type="uml:Property" xmi:id="_51" type="_2"/>
      <ownedEnd xmi:type="uml:Property" xmi:id="_52" type="_3"/>
      <ownedEnd xmi:type="uml:Property" xmi:id="_53" type="_3"/>
    </packagedElement>
  </uml:Model>
</xmi:XMI>
