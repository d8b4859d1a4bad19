//! How each release of IFC is bound to XML.

use express_xml::Setting::{self, *};

/// The settings for the release with this schema name. One that is newer than these keeps IFC4's layout, in the
/// default namespace.
pub(crate) fn settings(schema: &str) -> Vec<Setting> {
    match schema.split('_').next() {
        Some("IFC2X3") => [IFC2X3, ANY_RELEASE].concat(),
        Some("IFC4") => [IFC4, SINCE_IFC4, ANY_RELEASE].concat(),
        Some("IFC4X3") => [IFC4X3, SINCE_IFC4, ANY_RELEASE].concat(),
        _ => [SINCE_IFC4, ANY_RELEASE].concat(),
    }
}

const ANY_RELEASE: &[Setting] = &[
    Root("ifcXML"),
    Reads { namespace: "*ifc4/3/add2*", schema: "IFC4X3_ADD2" },
    Reads { namespace: "*ifc4x3_add2*", schema: "IFC4X3_ADD2" },
    Reads { namespace: "*ifc4/3*", schema: "IFC4X3" },
    Reads { namespace: "*ifc4?3*", schema: "IFC4X3" },
    Reads { namespace: "*ifc4?2*", schema: "IFC4X2" },
    Reads { namespace: "*ifc4?1*", schema: "IFC4X1" },
    Reads { namespace: "*ifc4*", schema: "IFC4" },
    Reads { namespace: "*ifc2x4*", schema: "IFC2X4" },
    Reads { namespace: "*ifc2x3*", schema: "IFC2X3" },
    Reads { namespace: "*ifc2x2*", schema: "IFC2X2_FINAL" },
    // The embedded schema tells its users what to turn on.
    Needs { schema: "IFC4X1*", remedy: "the feature `ifc4` of ifc-schema" },
    Needs { schema: "IFC4X*", remedy: "the feature `ifc4x3` of ifc-schema" },
    Needs { schema: "IFC2X4*", remedy: "the feature `ifc4` of ifc-schema" },
    Needs { schema: "IFC2X*", remedy: "the feature `ifc2x3` of ifc-schema" },
    Needs { schema: "IFC4*", remedy: "the feature `ifc4` of ifc-schema" },
];

const IFC2X3: &[Setting] = &[Namespace("http://www.iai-tech.org/ifcXML/IFC2x3/FINAL"), TaggedLayout];

const IFC4: &[Setting] = &[
    Namespace("http://www.buildingsmart-tech.org/ifc/IFC4/Add2TC1"),
    // Here the published XSD allows less than the EXPRESS schema does.
    OnlyOnce("IfcElement.HasOpenings"),
    OnlyOnce("IfcElement.HasProjections"),
    OnlyOnce("IfcOpeningElement.HasFillings"),
    DerivationDropsInverses,
];

const IFC4X3: &[Setting] = &[Namespace("https://standards.buildingsmart.org/IFC/RELEASE/IFC4/3/ADD2")];

/// These are the facts of buildingSMART's configuration of ISO 10303-28, where they differ from the binding's defaults.
const SINCE_IFC4: &[Setting] = &[
    // These lists have an element for each member, or for each row.
    DoubleTag("IfcClassification.ReferenceTokens"),
    DoubleTag("IfcPostalAddress.AddressLines"),
    DoubleTag("IfcTextStyleFontModel.FontFamily"),
    DoubleTag("IfcRationalBSplineSurfaceWithKnots.WeightsData"),
    DoubleTag("IfcStructuralLoadConfiguration.Locations"),
    // These inverses hold their instances.
    DoubleTag("IfcObjectDefinition.IsDecomposedBy"),
    DoubleTag("IfcObjectDefinition.IsNestedBy"),
    DoubleTag("IfcContext.Declares"),
    DoubleTag("IfcObject.IsDefinedBy"),
    DoubleTag("IfcContext.IsDefinedBy"),
    DoubleTag("IfcSpatialElement.ContainsElements"),
    DoubleTag("IfcSpatialElement.ReferencesElements"),
    DoubleTag("IfcClassification.HasReferences"),
    DoubleTag("IfcClassificationReference.HasReferences"),
    DoubleTag("IfcMaterialDefinition.HasProperties"),
    DoubleTag("IfcProfileDef.HasProperties"),
    DoubleTag("IfcTessellatedFaceSet.HasTextures"),
    DoubleTag("IfcGeometricRepresentationContext.HasSubContexts"),
    DoubleTag("IfcProductDefinitionShape.HasShapeAspects"),
    // The element of each of these inverses is the instance.
    AttributeTag("IfcObject.IsTypedBy"),
    AttributeTag("IfcObject.IsDeclaredBy"),
    AttributeTag("IfcMaterial.HasRepresentation"),
    AttributeTag("IfcElement.HasOpenings"),
    AttributeTag("IfcElement.HasProjections"),
    AttributeTag("IfcOpeningElement.HasFillings"),
    AttributeTag("IfcRepresentationItem.StyledByItem"),
    AttributeTag("IfcTessellatedFaceSet.HasColours"),
    AttributeTag("IfcGeometricRepresentationContext.HasCoordinateOperation"),
    // The inverses above stand for these attributes.
    Dropped("IfcRelAggregates.RelatingObject"),
    Dropped("IfcRelNests.RelatingObject"),
    Dropped("IfcRelDeclares.RelatingContext"),
    Dropped("IfcRelDefinesByProperties.RelatedObjects"),
    Dropped("IfcRelDefinesByType.RelatedObjects"),
    Dropped("IfcRelDefinesByObject.RelatingObject"),
    Dropped("IfcRelContainedInSpatialStructure.RelatingStructure"),
    Dropped("IfcRelReferencedInSpatialStructure.RelatingStructure"),
    Dropped("IfcRelVoidsElement.RelatingBuildingElement"),
    Dropped("IfcRelProjectsElement.RelatingElement"),
    Dropped("IfcRelFillsElement.RelatingOpeningElement"),
    Dropped("IfcClassificationReference.ReferencedSource"),
    Dropped("IfcMaterialProperties.Material"),
    Dropped("IfcProfileProperties.ProfileDefinition"),
    Dropped("IfcMaterialDefinitionRepresentation.RepresentedMaterial"),
    Dropped("IfcShapeAspect.PartOfProductDefinitionShape"),
    Dropped("IfcGeometricRepresentationSubContext.ParentContext"),
    Dropped("IfcCoordinateOperation.SourceCRS"),
    Dropped("IfcStyledItem.Item"),
    Dropped("IfcIndexedColourMap.MappedTo"),
    Dropped("IfcIndexedTextureMap.MappedTo"),
];
