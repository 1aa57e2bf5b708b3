"""What a reviewer needs before signing: the audit of a workbook, and verification."""
