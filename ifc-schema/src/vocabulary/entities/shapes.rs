//! The entities of geometry, placement and presentation that the code names.

use crate::vocabulary::Release::{Ifc2x3, Ifc4, Ifc4x3, Spatial};
use crate::vocabulary::declare::entities;
use crate::vocabulary::{Attribute, Entity};

entities! {
    Ifc2DCompositeCurve in [Ifc2x3],
    IfcAnnotationSurface in [Ifc2x3] {
        Item in [Ifc2x3],
    },
    IfcArbitraryClosedProfileDef in [Ifc2x3, Ifc4, Ifc4x3] {
        OuterCurve in [Ifc2x3, Ifc4, Ifc4x3],
    },
    IfcArbitraryOpenProfileDef in [Ifc2x3, Ifc4, Ifc4x3] {
        Curve in [Ifc2x3, Ifc4, Ifc4x3],
    },
    IfcAsymmetricIShapeProfileDef in [Ifc2x3, Ifc4, Ifc4x3] {
        BottomFlangeFilletRadius in [Ifc4, Ifc4x3],
        BottomFlangeThickness in [Ifc4, Ifc4x3],
        BottomFlangeWidth in [Ifc4, Ifc4x3],
        FilletRadius in [Ifc2x3],
        FlangeThickness in [Ifc2x3],
        OverallWidth in [Ifc2x3],
    },
    IfcAxis2Placement3D in [Ifc2x3, Ifc4, Ifc4x3] {
        Axis in [Ifc2x3, Ifc4, Ifc4x3],
        RefDirection in [Ifc2x3, Ifc4, Ifc4x3],
    },
    IfcBSplineCurve in [Ifc2x3, Ifc4, Ifc4x3] {
        ControlPointsList in [Ifc2x3, Ifc4, Ifc4x3],
        Degree in [Ifc2x3, Ifc4, Ifc4x3],
    },
    IfcBSplineCurveWithKnots in [Ifc4, Ifc4x3] {
        KnotMultiplicities in [Ifc4, Ifc4x3],
        KnotSpec in [Ifc4, Ifc4x3],
        Knots in [Ifc4, Ifc4x3],
    },
    IfcBSplineSurface in [Ifc4, Ifc4x3],
    IfcBezierCurve in [Ifc2x3],
    IfcCartesianPoint in [Ifc2x3, Ifc4, Ifc4x3] {
        Coordinates in [Ifc2x3, Ifc4, Ifc4x3],
    },
    IfcCartesianPointList3D in [Ifc4, Ifc4x3] {
        CoordList in [Ifc4, Ifc4x3],
    },
    IfcCartesianTransformationOperator in [Ifc2x3, Ifc4, Ifc4x3] {
        Axis1 in [Ifc2x3, Ifc4, Ifc4x3],
        Axis2 in [Ifc2x3, Ifc4, Ifc4x3],
        Scale in [Ifc2x3, Ifc4, Ifc4x3],
    },
    IfcCartesianTransformationOperator2DnonUniform in [Ifc2x3, Ifc4, Ifc4x3] {
        Scale2 in [Ifc2x3, Ifc4, Ifc4x3],
    },
    IfcCircle in [Ifc2x3, Ifc4, Ifc4x3],
    IfcClosedShell in [Ifc2x3, Ifc4, Ifc4x3],
    IfcClothoid in [Ifc4x3],
    IfcCompositeCurve in [Ifc2x3, Ifc4, Ifc4x3] {
        Segments in [Ifc2x3, Ifc4, Ifc4x3],
    },
    IfcCompositeCurveSegment in [Ifc2x3, Ifc4, Ifc4x3] {
        ParentCurve in [Ifc2x3, Ifc4, Ifc4x3],
    },
    IfcConic in [Ifc2x3, Ifc4, Ifc4x3],
    IfcConnectedFaceSet in [Ifc2x3, Ifc4, Ifc4x3] {
        CfsFaces in [Ifc2x3, Ifc4, Ifc4x3],
    },
    IfcCoordinateOperation in [Ifc4, Ifc4x3] {
        SourceCRS in [Ifc4, Ifc4x3],
        TargetCRS in [Ifc4, Ifc4x3],
    },
    IfcCosineSpiral in [Ifc4x3],
    IfcCurveSegment in [Ifc4x3] {
        ParentCurve in [Ifc4x3],
        SegmentLength in [Ifc4x3],
        SegmentStart in [Ifc4x3],
        Transition in [Ifc4x3],
    },
    IfcCurveStyleFontAndScaling in [Ifc2x3, Ifc4, Ifc4x3] {
        CurveFont in [Ifc2x3, Ifc4],
        CurveStyleFont in [Ifc4x3],
    },
    IfcCylindricalSurface in [Ifc4, Ifc4x3],
    IfcDerivedProfileDef in [Ifc2x3, Ifc4, Ifc4x3] {
        Operator in [Ifc2x3, Ifc4, Ifc4x3],
    },
    IfcDirection in [Ifc2x3, Ifc4, Ifc4x3] {
        DirectionRatios in [Ifc2x3, Ifc4, Ifc4x3],
    },
    IfcEdge in [Ifc2x3, Ifc4, Ifc4x3] {
        EdgeEnd in [Ifc2x3, Ifc4, Ifc4x3],
        EdgeStart in [Ifc2x3, Ifc4, Ifc4x3],
    },
    IfcEdgeLoop in [Ifc2x3, Ifc4, Ifc4x3] {
        EdgeList in [Ifc2x3, Ifc4, Ifc4x3],
    },
    IfcExtrudedAreaSolid in [Ifc2x3, Ifc4, Ifc4x3],
    IfcExtrudedAreaSolidTapered in [Ifc4, Ifc4x3] {
        EndSweptArea in [Ifc4, Ifc4x3],
        SweptArea in [Ifc4, Ifc4x3],
    },
    IfcFace in [Ifc2x3, Ifc4, Ifc4x3] {
        Bounds in [Ifc2x3, Ifc4, Ifc4x3],
    },
    IfcFaceBasedSurfaceModel in [Ifc2x3, Ifc4, Ifc4x3],
    IfcFaceBound in [Ifc2x3, Ifc4, Ifc4x3] {
        Bound in [Ifc2x3, Ifc4, Ifc4x3],
        Orientation in [Ifc2x3, Ifc4, Ifc4x3],
    },
    IfcFaceOuterBound in [Ifc2x3, Ifc4, Ifc4x3],
    IfcFacetedBrep in [Ifc2x3, Ifc4, Ifc4x3],
    IfcFillAreaStyleHatching in [Ifc2x3, Ifc4, Ifc4x3] {
        PointOfReferenceHatchLine in [Ifc2x3, Ifc4, Ifc4x3],
    },
    IfcFixedReferenceSweptAreaSolid in [Ifc4, Ifc4x3] {
        Directrix in [Ifc4, Ifc4x3],
        EndParam in [Ifc4, Ifc4x3],
        StartParam in [Ifc4, Ifc4x3],
    },
    IfcGeometricRepresentationContext in [Ifc2x3, Ifc4, Ifc4x3] {
        CoordinateSpaceDimension in [Ifc2x3, Ifc4, Ifc4x3],
        Precision in [Ifc2x3, Ifc4, Ifc4x3],
        TrueNorth in [Ifc2x3, Ifc4, Ifc4x3],
        WorldCoordinateSystem in [Ifc2x3, Ifc4, Ifc4x3],
    },
    IfcGeometricRepresentationSubContext in [Ifc2x3, Ifc4, Ifc4x3] {
        ParentContext in [Ifc2x3, Ifc4, Ifc4x3],
        TargetScale in [Ifc2x3, Ifc4, Ifc4x3],
        TargetView in [Ifc2x3, Ifc4, Ifc4x3],
        UserDefinedTargetView in [Ifc2x3, Ifc4, Ifc4x3],
    },
    IfcGradientCurve in [Ifc4x3] {
        BaseCurve in [Ifc4x3],
    },
    IfcGridAxis in [Ifc2x3, Ifc4, Ifc4x3],
    IfcGridPlacement in [Ifc2x3, Ifc4, Ifc4x3] {
        PlacementLocation in [Ifc2x3, Ifc4, Ifc4x3],
        PlacementRelTo in [Ifc4x3],
    },
    IfcIndexedPolyCurve in [Ifc4, Ifc4x3] {
        Points in [Ifc4, Ifc4x3],
        Segments in [Ifc4, Ifc4x3],
    },
    IfcIndexedPolygonalFace in [Ifc4, Ifc4x3] {
        CoordIndex in [Ifc4, Ifc4x3],
    },
    IfcIndexedPolygonalFaceWithVoids in [Ifc4, Ifc4x3] {
        InnerCoordIndices in [Ifc4, Ifc4x3],
    },
    IfcIndexedTextureMap in [Ifc4, Ifc4x3] {
        MappedTo in [Ifc4, Ifc4x3],
    },
    IfcLine in [Ifc2x3, Ifc4, Ifc4x3],
    IfcLinearPlacement in [Ifc4x3] {
        PlacementRelTo in [Ifc4x3],
    },
    IfcLocalPlacement in [Ifc2x3, Ifc4, Ifc4x3] {
        PlacementRelTo in [Ifc2x3, Ifc4, Ifc4x3],
        RelativePlacement in [Ifc2x3, Ifc4, Ifc4x3],
    },
    IfcMapConversion in [Ifc4, Ifc4x3] {
        Eastings in [Ifc4, Ifc4x3],
        Northings in [Ifc4, Ifc4x3],
        OrthogonalHeight in [Ifc4, Ifc4x3],
        Scale in [Ifc4, Ifc4x3],
        XAxisAbscissa in [Ifc4, Ifc4x3],
        XAxisOrdinate in [Ifc4, Ifc4x3],
    },
    IfcMapConversionScaled in [Ifc4x3] {
        FactorX in [Ifc4x3],
        FactorY in [Ifc4x3],
        FactorZ in [Ifc4x3],
    },
    IfcMappedItem in [Ifc2x3, Ifc4, Ifc4x3] {
        MappingSource in [Ifc2x3, Ifc4, Ifc4x3],
    },
    IfcMaterialDefinitionRepresentation in [Ifc2x3, Ifc4, Ifc4x3] {
        RepresentedMaterial in [Ifc2x3, Ifc4, Ifc4x3],
    },
    IfcMirroredProfileDef in [Ifc4, Ifc4x3],
    IfcObjectPlacement in [Ifc2x3, Ifc4, Ifc4x3, Spatial] {
        PlacesObject in [Ifc2x3, Ifc4, Ifc4x3],
    },
    IfcOffsetCurveByDistances in [Ifc4x3],
    IfcOneDirectionRepeatFactor in [Ifc2x3] {
        RepeatFactor in [Ifc2x3],
    },
    IfcOrientedEdge in [Ifc2x3, Ifc4, Ifc4x3] {
        EdgeElement in [Ifc2x3, Ifc4, Ifc4x3],
        Orientation in [Ifc2x3, Ifc4, Ifc4x3],
    },
    IfcPcurve in [Ifc4, Ifc4x3] {
        BasisSurface in [Ifc4, Ifc4x3],
    },
    IfcPlacement in [Ifc2x3, Ifc4, Ifc4x3] {
        Location in [Ifc2x3, Ifc4, Ifc4x3],
    },
    IfcPlane in [Ifc2x3, Ifc4, Ifc4x3],
    IfcPointByDistanceExpression in [Ifc4x3] {
        BasisCurve in [Ifc4x3],
        DistanceAlong in [Ifc4x3],
    },
    IfcPointOnCurve in [Ifc2x3, Ifc4, Ifc4x3] {
        BasisCurve in [Ifc2x3, Ifc4, Ifc4x3],
        PointParameter in [Ifc2x3, Ifc4, Ifc4x3],
    },
    IfcPointOnSurface in [Ifc2x3, Ifc4, Ifc4x3] {
        BasisSurface in [Ifc2x3, Ifc4, Ifc4x3],
        PointParameterU in [Ifc2x3, Ifc4, Ifc4x3],
        PointParameterV in [Ifc2x3, Ifc4, Ifc4x3],
    },
    IfcPolyLoop in [Ifc2x3, Ifc4, Ifc4x3] {
        Polygon in [Ifc2x3, Ifc4, Ifc4x3],
    },
    IfcPolygonalFaceSet in [Ifc4, Ifc4x3] {
        Closed in [Ifc4, Ifc4x3],
        Faces in [Ifc4, Ifc4x3],
        PnIndex in [Ifc4, Ifc4x3],
    },
    IfcPolyline in [Ifc2x3, Ifc4, Ifc4x3] {
        Points in [Ifc2x3, Ifc4, Ifc4x3],
    },
    IfcPolynomialCurve in [Ifc4x3] {
        CoefficientsX in [Ifc4x3],
        CoefficientsY in [Ifc4x3],
        CoefficientsZ in [Ifc4x3],
    },
    IfcPresentationLayerAssignment in [Ifc2x3, Ifc4, Ifc4x3] {
        AssignedItems in [Ifc2x3, Ifc4, Ifc4x3],
    },
    IfcPresentationLayerWithStyle in [Ifc2x3, Ifc4, Ifc4x3] {
        AssignedItems in [Ifc2x3, Ifc4, Ifc4x3],
    },
    IfcPresentationStyleAssignment in [Ifc2x3, Ifc4] {
        Styles in [Ifc2x3, Ifc4],
    },
    IfcProductDefinitionShape in [Ifc2x3, Ifc4, Ifc4x3],
    IfcProductRepresentation in [Ifc2x3, Ifc4, Ifc4x3, Spatial] {
        Representations in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    },
    IfcProfileDef in [Ifc2x3, Ifc4, Ifc4x3],
    IfcProjectedCRS in [Ifc4, Ifc4x3] {
        Description in [Ifc4, Ifc4x3],
        GeodeticDatum in [Ifc4, Ifc4x3],
        MapProjection in [Ifc4, Ifc4x3],
        MapUnit in [Ifc4, Ifc4x3],
        MapZone in [Ifc4, Ifc4x3],
        Name in [Ifc4, Ifc4x3],
        VerticalDatum in [Ifc4, Ifc4x3],
    },
    IfcRationalBSplineCurveWithKnots in [Ifc4, Ifc4x3],
    IfcRationalBezierCurve in [Ifc2x3],
    IfcRectangularTrimmedSurface in [Ifc2x3, Ifc4, Ifc4x3] {
        U1 in [Ifc2x3, Ifc4, Ifc4x3],
        U2 in [Ifc2x3, Ifc4, Ifc4x3],
        V1 in [Ifc2x3, Ifc4, Ifc4x3],
        V2 in [Ifc2x3, Ifc4, Ifc4x3],
    },
    IfcReparametrisedCompositeCurveSegment in [Ifc4, Ifc4x3] {
        ParamLength in [Ifc4, Ifc4x3],
    },
    IfcRepresentation in [Ifc2x3, Ifc4, Ifc4x3, Spatial] {
        ContextOfItems in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
        Items in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
        RepresentationIdentifier in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
        RepresentationType in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    },
    IfcRepresentationContext in [Ifc2x3, Ifc4, Ifc4x3, Spatial] {
        ContextIdentifier in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
        ContextType in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    },
    IfcRepresentationItem in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    IfcRevolvedAreaSolid in [Ifc2x3, Ifc4, Ifc4x3],
    IfcRevolvedAreaSolidTapered in [Ifc4, Ifc4x3] {
        EndSweptArea in [Ifc4, Ifc4x3],
        SweptArea in [Ifc4, Ifc4x3],
    },
    IfcRigidOperation in [Ifc4x3] {
        FirstCoordinate in [Ifc4x3],
        Height in [Ifc4x3],
        SecondCoordinate in [Ifc4x3],
    },
    IfcSecondOrderPolynomialSpiral in [Ifc4x3],
    IfcSegmentedReferenceCurve in [Ifc4x3] {
        BaseCurve in [Ifc4x3],
    },
    IfcSeventhOrderPolynomialSpiral in [Ifc4x3],
    IfcShapeAspect in [Ifc2x3, Ifc4, Ifc4x3, Spatial] {
        PartOfProductDefinitionShape in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    },
    IfcShapeRepresentation in [Ifc2x3, Ifc4, Ifc4x3] {
        RepresentationType in [Ifc2x3, Ifc4, Ifc4x3],
    },
    IfcShellBasedSurfaceModel in [Ifc2x3, Ifc4, Ifc4x3],
    IfcSineSpiral in [Ifc4x3],
    IfcSolidModel in [Ifc2x3, Ifc4, Ifc4x3],
    IfcSphericalSurface in [Ifc4, Ifc4x3],
    IfcStyledItem in [Ifc2x3, Ifc4, Ifc4x3] {
        Item in [Ifc2x3, Ifc4, Ifc4x3],
    },
    IfcSurfaceCurveSweptAreaSolid in [Ifc2x3, Ifc4, Ifc4x3] {
        Directrix in [Ifc2x3, Ifc4, Ifc4x3],
        EndParam in [Ifc2x3, Ifc4, Ifc4x3],
        StartParam in [Ifc2x3, Ifc4, Ifc4x3],
    },
    IfcSurfaceOfLinearExtrusion in [Ifc2x3, Ifc4, Ifc4x3],
    IfcSurfaceOfRevolution in [Ifc2x3, Ifc4, Ifc4x3],
    IfcSurfaceTexture in [Ifc2x3, Ifc4, Ifc4x3] {
        Mode in [Ifc4, Ifc4x3],
        Parameter in [Ifc4, Ifc4x3],
        TextureType in [Ifc2x3],
    },
    IfcSweptAreaSolid in [Ifc2x3, Ifc4, Ifc4x3],
    IfcSweptDiskSolid in [Ifc2x3, Ifc4, Ifc4x3] {
        Directrix in [Ifc2x3, Ifc4, Ifc4x3],
        EndParam in [Ifc2x3, Ifc4, Ifc4x3],
        StartParam in [Ifc2x3, Ifc4, Ifc4x3],
    },
    IfcSweptSurface in [Ifc2x3, Ifc4, Ifc4x3] {
        SweptCurve in [Ifc2x3, Ifc4, Ifc4x3],
    },
    IfcTessellatedFaceSet in [Ifc4, Ifc4x3] {
        Coordinates in [Ifc4, Ifc4x3],
    },
    IfcTextLiteral in [Ifc2x3, Ifc4, Ifc4x3],
    IfcTextureCoordinateIndices in [Ifc4x3] {
        TexCoordsOf in [Ifc4x3],
    },
    IfcTextureMap in [Ifc2x3, Ifc4, Ifc4x3] {
        MappedTo in [Ifc4, Ifc4x3],
    },
    IfcThirdOrderPolynomialSpiral in [Ifc4x3],
    IfcTopologyRepresentation in [Ifc2x3, Ifc4, Ifc4x3],
    IfcToroidalSurface in [Ifc4, Ifc4x3],
    IfcTrapeziumProfileDef in [Ifc2x3, Ifc4, Ifc4x3],
    IfcTriangulatedFaceSet in [Ifc4, Ifc4x3] {
        CoordIndex in [Ifc4, Ifc4x3],
    },
    IfcTrimmedCurve in [Ifc2x3, Ifc4, Ifc4x3] {
        BasisCurve in [Ifc2x3, Ifc4, Ifc4x3],
        SenseAgreement in [Ifc2x3, Ifc4, Ifc4x3],
        Trim1 in [Ifc2x3, Ifc4, Ifc4x3],
        Trim2 in [Ifc2x3, Ifc4, Ifc4x3],
    },
    IfcTwoDirectionRepeatFactor in [Ifc2x3] {
        SecondRepeatFactor in [Ifc2x3],
    },
    IfcVertexPoint in [Ifc2x3, Ifc4, Ifc4x3] {
        VertexGeometry in [Ifc2x3, Ifc4, Ifc4x3],
    },
    IfcVirtualGridIntersection in [Ifc2x3, Ifc4, Ifc4x3] {
        IntersectingAxes in [Ifc2x3, Ifc4, Ifc4x3],
    },
}
