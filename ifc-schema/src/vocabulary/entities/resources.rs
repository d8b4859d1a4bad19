//! The other entities that the code names: people, materials, documents, dates and loads.

use crate::vocabulary::Release::{Ifc2x3, Ifc4, Ifc4x3, Spatial};
use crate::vocabulary::declare::entities;
use crate::vocabulary::{Attribute, Entity};

entities! {
    IfcAlignmentCantSegment in [Ifc4x3] {
        HorizontalLength in [Ifc4x3],
    },
    IfcAlignmentHorizontalSegment in [Ifc4x3] {
        PredefinedType in [Ifc4x3],
        SegmentLength in [Ifc4x3],
    },
    IfcAlignmentVerticalSegment in [Ifc4x3] {
        EndGradient in [Ifc4x3],
        HorizontalLength in [Ifc4x3],
        RadiusOfCurvature in [Ifc4x3],
        StartGradient in [Ifc4x3],
    },
    IfcApplication in [Ifc2x3, Ifc4, Ifc4x3, Spatial] {
        ApplicationFullName in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
        ApplicationIdentifier in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
        Version in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    },
    IfcApproval in [Ifc2x3, Ifc4, Ifc4x3] {
        ApprovalDateTime in [Ifc2x3],
        ApprovalLevel in [Ifc2x3],
        ApprovalQualifier in [Ifc2x3],
        ApprovalStatus in [Ifc2x3],
        Level in [Ifc4, Ifc4x3],
        Qualifier in [Ifc4, Ifc4x3],
        Status in [Ifc4, Ifc4x3],
        TimeOfApproval in [Ifc4, Ifc4x3],
    },
    IfcApprovalPropertyRelationship in [Ifc2x3] {
        Approval in [Ifc2x3],
        ApprovedProperties in [Ifc2x3],
    },
    IfcApprovalRelationship in [Ifc2x3, Ifc4, Ifc4x3] {
        RelatedApproval in [Ifc2x3],
        RelatedApprovals in [Ifc4, Ifc4x3],
        RelatingApproval in [Ifc2x3, Ifc4, Ifc4x3],
    },
    IfcBoundaryCondition in [Ifc2x3, Ifc4, Ifc4x3],
    IfcBoundaryEdgeCondition in [Ifc2x3, Ifc4, Ifc4x3] {
        LinearStiffnessByLengthX in [Ifc2x3],
        LinearStiffnessByLengthY in [Ifc2x3],
        LinearStiffnessByLengthZ in [Ifc2x3],
        TranslationalStiffnessByLengthX in [Ifc4, Ifc4x3],
        TranslationalStiffnessByLengthY in [Ifc4, Ifc4x3],
        TranslationalStiffnessByLengthZ in [Ifc4, Ifc4x3],
    },
    IfcBoundaryFaceCondition in [Ifc2x3, Ifc4, Ifc4x3] {
        LinearStiffnessByAreaX in [Ifc2x3],
        LinearStiffnessByAreaY in [Ifc2x3],
        LinearStiffnessByAreaZ in [Ifc2x3],
        TranslationalStiffnessByAreaX in [Ifc4, Ifc4x3],
        TranslationalStiffnessByAreaY in [Ifc4, Ifc4x3],
        TranslationalStiffnessByAreaZ in [Ifc4, Ifc4x3],
    },
    IfcBoundaryNodeCondition in [Ifc2x3, Ifc4, Ifc4x3] {
        LinearStiffnessX in [Ifc2x3],
        LinearStiffnessY in [Ifc2x3],
        LinearStiffnessZ in [Ifc2x3],
        TranslationalStiffnessX in [Ifc4, Ifc4x3],
        TranslationalStiffnessY in [Ifc4, Ifc4x3],
        TranslationalStiffnessZ in [Ifc4, Ifc4x3],
    },
    IfcCalendarDate in [Ifc2x3] {
        DayComponent in [Ifc2x3],
        MonthComponent in [Ifc2x3],
        YearComponent in [Ifc2x3],
    },
    IfcClassification in [Ifc2x3, Ifc4, Ifc4x3, Spatial] {
        Location in [Ifc4],
        Specification in [Ifc4x3, Spatial],
    },
    IfcClassificationReference in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    IfcConnectionPortGeometry in [Ifc2x3],
    IfcConstraintRelationship in [Ifc2x3] {
        RelatedConstraints in [Ifc2x3],
    },
    IfcCoordinateReferenceSystem in [Ifc4, Ifc4x3] {
        Name in [Ifc4, Ifc4x3],
    },
    IfcCoordinatedUniversalTimeOffset in [Ifc2x3] {
        HourOffset in [Ifc2x3],
        MinuteOffset in [Ifc2x3],
        Sense in [Ifc2x3],
    },
    IfcCostValue in [Ifc2x3, Ifc4, Ifc4x3] {
        Category in [Ifc4, Ifc4x3],
        CostType in [Ifc2x3],
    },
    IfcCurrencyRelationship in [Ifc2x3, Ifc4, Ifc4x3] {
        RelatingMonetaryUnit in [Ifc2x3, Ifc4, Ifc4x3],
    },
    IfcDateAndTime in [Ifc2x3] {
        DateComponent in [Ifc2x3],
        TimeComponent in [Ifc2x3],
    },
    IfcDocumentElectronicFormat in [Ifc2x3] {
        FileExtension in [Ifc2x3],
        MimeContentType in [Ifc2x3],
        MimeSubtype in [Ifc2x3],
    },
    IfcDocumentInformation in [Ifc2x3, Ifc4, Ifc4x3] {
        DocumentId in [Ifc2x3],
        DocumentReferences in [Ifc2x3],
        Identification in [Ifc4, Ifc4x3],
    },
    IfcDocumentInformationRelationship in [Ifc2x3, Ifc4, Ifc4x3] {
        RelatedDocuments in [Ifc2x3, Ifc4, Ifc4x3],
        RelatingDocument in [Ifc2x3, Ifc4, Ifc4x3],
    },
    IfcDocumentReference in [Ifc2x3, Ifc4, Ifc4x3] {
        ReferencedDocument in [Ifc4, Ifc4x3],
    },
    IfcExternalReference in [Ifc2x3, Ifc4, Ifc4x3, Spatial] {
        Identification in [Ifc4, Ifc4x3, Spatial],
        ItemReference in [Ifc2x3],
    },
    IfcExternalReferenceRelationship in [Ifc4, Ifc4x3] {
        RelatedResourceObjects in [Ifc4, Ifc4x3],
        RelatingReference in [Ifc4, Ifc4x3],
    },
    IfcIndexedColourMap in [Ifc4, Ifc4x3] {
        MappedTo in [Ifc4, Ifc4x3],
    },
    IfcIrregularTimeSeriesValue in [Ifc2x3, Ifc4, Ifc4x3],
    IfcLagTime in [Ifc4, Ifc4x3] {
        DurationType in [Ifc4, Ifc4x3],
        LagValue in [Ifc4, Ifc4x3],
    },
    IfcLibraryInformation in [Ifc2x3, Ifc4, Ifc4x3] {
        LibraryReference in [Ifc2x3],
    },
    IfcLibraryReference in [Ifc2x3, Ifc4, Ifc4x3] {
        ReferencedLibrary in [Ifc4, Ifc4x3],
    },
    IfcLocalTime in [Ifc2x3] {
        DaylightSavingOffset in [Ifc2x3],
        HourComponent in [Ifc2x3],
        MinuteComponent in [Ifc2x3],
        SecondComponent in [Ifc2x3],
        Zone in [Ifc2x3],
    },
    IfcMaterial in [Ifc2x3, Ifc4, Ifc4x3] {
        Category in [Ifc4, Ifc4x3],
        Name in [Ifc2x3, Ifc4, Ifc4x3],
    },
    IfcMaterialClassificationRelationship in [Ifc2x3, Ifc4, Ifc4x3] {
        ClassifiedMaterial in [Ifc2x3, Ifc4, Ifc4x3],
    },
    IfcMaterialDefinition in [Ifc4, Ifc4x3, Spatial],
    IfcMaterialList in [Ifc2x3, Ifc4, Ifc4x3],
    IfcMaterialRelationship in [Ifc4, Ifc4x3] {
        Expression in [Ifc4],
        MaterialExpression in [Ifc4x3],
        RelatedMaterials in [Ifc4, Ifc4x3],
        RelatingMaterial in [Ifc4, Ifc4x3],
    },
    IfcOrganization in [Ifc2x3, Ifc4, Ifc4x3, Spatial] {
        Addresses in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
        Id in [Ifc2x3],
        Identification in [Ifc4, Ifc4x3, Spatial],
    },
    IfcOrganizationRelationship in [Ifc2x3, Ifc4, Ifc4x3] {
        RelatedOrganizations in [Ifc2x3, Ifc4, Ifc4x3],
        RelatingOrganization in [Ifc2x3, Ifc4, Ifc4x3],
    },
    IfcOwnerHistory in [Ifc2x3, Ifc4, Ifc4x3, Spatial] {
        ChangeAction in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
        CreationDate in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
        LastModifiedDate in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    },
    IfcPerson in [Ifc2x3, Ifc4, Ifc4x3, Spatial] {
        Addresses in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
        Id in [Ifc2x3],
        Identification in [Ifc4, Ifc4x3, Spatial],
    },
    IfcPersonAndOrganization in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    IfcPostalAddress in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    IfcPropertyConstraintRelationship in [Ifc2x3] {
        RelatedProperties in [Ifc2x3],
        RelatingConstraint in [Ifc2x3],
    },
    IfcPropertyDependencyRelationship in [Ifc2x3, Ifc4, Ifc4x3] {
        DependantProperty in [Ifc2x3, Ifc4, Ifc4x3],
        DependingProperty in [Ifc2x3, Ifc4, Ifc4x3],
    },
    IfcRepresentationMap in [Ifc2x3, Ifc4, Ifc4x3, Spatial] {
        MappedRepresentation in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    },
    IfcResourceApprovalRelationship in [Ifc4, Ifc4x3] {
        RelatedResourceObjects in [Ifc4, Ifc4x3],
        RelatingApproval in [Ifc4, Ifc4x3],
    },
    IfcResourceConstraintRelationship in [Ifc4, Ifc4x3] {
        RelatedResourceObjects in [Ifc4, Ifc4x3],
        RelatingConstraint in [Ifc4, Ifc4x3],
    },
    IfcResourceLevelRelationship in [Ifc4, Ifc4x3],
    IfcStructuralLoadTemperature in [Ifc2x3, Ifc4, Ifc4x3] {
        DeltaTConstant in [Ifc4, Ifc4x3],
        DeltaTY in [Ifc4, Ifc4x3],
        DeltaTZ in [Ifc4, Ifc4x3],
        DeltaT_Constant in [Ifc2x3],
        DeltaT_Y in [Ifc2x3],
        DeltaT_Z in [Ifc2x3],
    },
    IfcSurfaceStyleRendering in [Ifc2x3, Ifc4, Ifc4x3] {
        DiffuseTransmissionColour in [Ifc2x3, Ifc4, Ifc4x3],
        ReflectionColour in [Ifc2x3, Ifc4, Ifc4x3],
        TransmissionColour in [Ifc2x3, Ifc4, Ifc4x3],
    },
    IfcTable in [Ifc2x3, Ifc4, Ifc4x3] {
        Columns in [Ifc4, Ifc4x3],
    },
    IfcTableColumn in [Ifc4, Ifc4x3] {
        Unit in [Ifc4, Ifc4x3],
    },
    IfcTableRow in [Ifc2x3, Ifc4, Ifc4x3],
    IfcTaskTime in [Ifc4, Ifc4x3],
    IfcTelecomAddress in [Ifc2x3, Ifc4, Ifc4x3],
    IfcTextureCoordinateGenerator in [Ifc2x3, Ifc4, Ifc4x3] {
        Parameter in [Ifc2x3, Ifc4, Ifc4x3],
    },
    IfcTimeSeriesValue in [Ifc2x3, Ifc4, Ifc4x3],
    IfcWellKnownText in [Ifc4x3] {
        CoordinateReferenceSystem in [Ifc4x3],
        WellKnownText in [Ifc4x3],
    },
    IfcWorkTime in [Ifc4, Ifc4x3] {
        Finish in [Ifc4],
        FinishDate in [Ifc4x3],
        Start in [Ifc4],
        StartDate in [Ifc4x3],
    },
}
