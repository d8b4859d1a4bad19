<?xml version="1.0" encoding="UTF-8"?>
<population xmlns="urn:express:kit" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
<rod id="i1" name="long" size="4.0" made_of="pine"/>
<rod id="i2" name="spare" size="1.0" made_of="oak"/>
<frame id="i3" name="gate"><pieces><rod ref="i1" xsi:nil="true"/></pieces></frame>
</population>
